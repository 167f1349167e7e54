import { extendAll } from "../inputs/neighbours.js";
import { splitQueries, vectorSetsWithQueries } from "../inputs/vectors.js";
import nearestJob from "./vector-nearest.js";

export default {
  ...nearestJob,
  title: "`nearest` of vectors, k = 10, for 1,000 queries, with the set-up",
  task: "nearestToQueries",
  inputs: extendAll(vectorSetsWithQueries(1000), { k: 10 }),
  prepare({ nearest }, input) {
    const { points, queries } = splitQueries(input);
    const { dimensions, metric, k } = input;
    return () => nearest(points, { queries, dimensions, metric, k }).distances;
  },
  peers: {
    ...nearestJob.peers,
    usearch: { usualInputs: ["embeddings", "digits"], note: "`exactSearch`, in single precision" },
    "vector-loop": { usualInputs: [], note: "leaves a distance once it passes the k-th so far" },
  },
  targets: [
    { peer: "faiss-flat", input: /^(embeddings|digits)$/, floor: 0.3, goal: 0.7 },
    { peer: "vector-loop", input: /^(embeddings|digits)$/, floor: 35, goal: 70 },
  ],
};
