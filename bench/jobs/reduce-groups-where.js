import { flaggedFloats } from "../inputs/groups.js";

export default {
  title: "`reduceGroups` f64, mean, count and max under `where`",
  task: "flaggedTotals",
  inputs: flaggedFloats,
  prepare:
    ({ reduceGroups }, { data, codes, count, where }) =>
    () =>
      ["mean", "count", "max"].map((op) => reduceGroups({ codes, count }, data, op, { where })),
  answer: (results) => results,
  peers: { totals: { usualInputs: ["half"] } },
  targets: [{ peer: "totals", input: "half", floor: 0.8, goal: 1.6 }],
};
