import { extendAll } from "../inputs/neighbours.js";
import { splitQueries, vectorSetsWithQueries } from "../inputs/vectors.js";
import queriesJob from "./vector-queries.js";

export default {
  ...queriesJob,
  title: "`PointIndex` of vectors, k = 10, 100 queries at one a call, without building",
  task: "nearestEach",
  inputs: extendAll(vectorSetsWithQueries(100), { k: 10 }),
  prepare({ PointIndex }, input) {
    const { points, each } = splitQueries(input);
    const { dimensions, metric, k } = input;
    const index = PointIndex.build(points, { dimensions, metric });
    return () => each.flatMap((query) => [...index.nearest(query, { k }).distances]);
  },
  targets: [{ peer: "faiss-flat", input: /^(embeddings|digits)$/, floor: 1, goal: 2 }],
};
