import { sumsByRank } from "../harness/answers.js";
import { extendAll } from "../inputs/neighbours.js";
import { vectorSets } from "../inputs/vectors.js";

export default {
  title: "`nearest` of vectors, k = 10, of each to the others",
  task: "nearest",
  inputs: extendAll(vectorSets, { k: 10 }),
  defaultInputs: [],
  prepare:
    ({ nearest }, { data, dimensions, metric, k }) =>
    () =>
      nearest(data, { dimensions, metric, k }).distances,
  answer: (distances, { k }) => [sumsByRank(distances, k)],
  tolerance: 1e-4,
  peers: {
    "faiss-flat": { python: true, note: "is not exact: the sums of the distances at each rank agree to 0.01%" },
  },
  targets: [{ peer: "faiss-flat", input: /^(embeddings|digits)$/, floor: 0.6, goal: 1.5 }],
};
