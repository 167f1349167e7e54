import { pairSums } from "../harness/answers.js";
import { vectorSets } from "../inputs/vectors.js";

export default {
  title: "`pairsWithin` of vectors",
  task: "pairsWithin",
  inputs: vectorSets,
  defaultInputs: [],
  prepare:
    ({ pairsWithin }, { data, dimensions, metric, radius }) =>
    () =>
      pairsWithin(data, radius, { dimensions, metric }),
  answer: (pairs) => [pairSums(pairs)],
  tolerance: 1e-3,
  peers: {
    "faiss-flat": { python: true, note: "`range_search`, which is not exact: sums over the pairs agree to 0.1%" },
    "vector-loop": { usualInputs: [], note: "a double loop that leaves a distance once it passes the radius" },
  },
  targets: [
    { peer: "faiss-flat", input: "embeddings", floor: 4, goal: 15 },
    { peer: "faiss-flat", input: "digits", floor: 1.2, goal: 5 },
  ],
};
