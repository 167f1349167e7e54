import { countingEach, lookupSets } from "../inputs/lookups.js";

export default {
  title: "`index.range`, one query a call, in any order, without building",
  task: "rangeEach",
  inputs: lookupSets,
  defaultInputs: ["100-hits"],
  prepare({ PointIndex }, { data, queries, side }) {
    const index = PointIndex.build(data);
    return countingEach(queries, (x, y) => index.range([x, y], [x + side, y + side], { sorted: false }));
  },
  answer: (counts) => [counts],
  peers: { "kdbush-lookups": {} },
  targets: [
    { peer: "kdbush-lookups", input: "100-hits", floor: 1.2, goal: 2.4 },
    { peer: "kdbush-lookups", input: "4-hits", floor: 0.8, goal: 1.6 },
  ],
};
