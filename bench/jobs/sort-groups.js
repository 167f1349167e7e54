import { groupedFloats } from "../inputs/groups.js";

export default {
  title: "`sortGroups` f64, top 2",
  task: "topTwoRows",
  inputs: groupedFloats,
  prepare:
    ({ sortGroups }, { data, codes, count }) =>
    () =>
      sortGroups({ codes, count }, data, { descending: true, limit: 2 }).order,
  answer: (order) => [order],
  peers: { totals: { usualInputs: ["thousand"] } },
  targets: [],
};
