import { extendAll } from "../inputs/neighbours.js";
import { vectorSets } from "../inputs/vectors.js";
import { unevenSets } from "./spanning-tree.js";

/** scikit-learn holds every distance between vectors at once. */
const EMBEDDING_ROWS = 6000;

const embeddings = (rows, random) => vectorSets.embeddings(Math.min(rows, EMBEDDING_ROWS), random);
const isSpatial = ({ metric }) => metric === undefined;

export default {
  title: "`hdbscan`, `minClusterSize` and `minPoints` 10",
  task: "hdbscan",
  inputs: extendAll({ ...unevenSets, embeddings }, { minPoints: 10, k: 9 }),
  defaultInputs: [],
  prepare:
    ({ hdbscan }, { data, dimensions, metric, minPoints }) =>
    () =>
      hdbscan(data, { dimensions, metric, minPoints, minClusterSize: minPoints }),
  // The peers cut tied edges one at a time, which moves a few points. So only two totals are compared.
  // The yardstick has neither.
  answer: ({ labels = [], count = 0 }) => [Float64Array.of(count, labels.filter((label) => label >= 0).length)],
  tolerance: 0.05,
  peers: {
    "own-nearest": { answersOtherwise: true, note: "is our own `nearest` at k = 9, as a yardstick" },
    "hdbscan-exact": {
      python: true,
      accepts: isSpatial,
      usualInputs: ["places"],
      note: "is the `hdbscan` package with an exact tree. The numbers of clusters and of their points agree to 5%",
    },
    "scikit-learn-hdbscan": {
      python: true,
      accepts: (input) => !isSpatial(input),
      note: "is compared in the same way",
    },
  },
  targets: [
    { peer: "own-nearest", input: /^(places|mesh|clumps)/, floor: 1 / 4, goal: 1 / 2 },
    { peer: "hdbscan-exact", floor: 30, goal: 70 },
    { peer: "scikit-learn-hdbscan", floor: 5, goal: 30 },
  ],
  scratchLimit: ({ dimensions }) => (dimensions === 2 ? 200 : undefined),
};
