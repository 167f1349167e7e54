import { groupedFloats } from "../inputs/groups.js";

export default {
  title: "`reduceGroups` f64, median",
  task: "groupMedians",
  inputs: groupedFloats,
  prepare:
    ({ reduceGroups }, { data, codes, count }) =>
    () =>
      reduceGroups({ codes, count }, data, "median"),
  answer: (results) => [results],
  peers: { totals: { usualInputs: ["thousand"] } },
  targets: [],
};
