import { countingEach, lookupSets } from "../inputs/lookups.js";

export default {
  title: "`index.neighbors`, one query a call, in any order, without building",
  task: "neighborsEach",
  inputs: lookupSets,
  defaultInputs: ["100-hits"],
  prepare({ PointIndex }, { data, queries, radius }) {
    const index = PointIndex.build(data);
    return countingEach(queries, (x, y) => index.neighbors([x, y], radius, { sorted: false }).indices);
  },
  answer: (counts) => [counts],
  peers: { "kdbush-lookups": {} },
  targets: [
    { peer: "kdbush-lookups", input: "100-hits", floor: 1.2, goal: 2.4 },
    { peer: "kdbush-lookups", input: "4-hits", floor: 0.6, goal: 1.2 },
  ],
};
