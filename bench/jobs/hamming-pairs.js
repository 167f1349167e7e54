import { pairSums } from "../harness/answers.js";
import { hashSets } from "../inputs/hashes.js";

export default {
  title: "`pairsWithin` of hashes, by Hamming distance",
  task: "pairsWithin",
  inputs: hashSets,
  defaultInputs: [],
  prepare:
    ({ pairsWithin }, { data, dimensions, radius }) =>
    () =>
      pairsWithin(data, radius, { dimensions, metric: "hamming" }),
  answer: (pairs) => [pairSums(pairs)],
  peers: {
    "faiss-multihash": {
      python: true,
      usualInputs: ["64-bits-within-3", "256-bits-within-15"],
      note: "`IndexBinaryMultiHash` with enough tables to be exact",
    },
    "popcount-loop": {
      usualInputs: ["64-bits-within-8"],
      note: "a double loop that leaves a distance once it passes the radius",
    },
  },
  targets: [
    { peer: "faiss-multihash", input: "64-bits-within-3", floor: 30, goal: 150 },
    { peer: "popcount-loop", input: "64-bits-within-8", floor: 15, goal: 60 },
  ],
};
