import { extendAll, pointSets } from "../inputs/neighbours.js";

const { places, mesh } = pointSets;

export const unevenSets = { places, mesh, "clumps-2d": pointSets["clumps-2d"], "clumps-3d": pointSets["clumps-3d"] };

export default {
  title: "`spanningTree`",
  task: "spanningTree",
  inputs: extendAll(unevenSets, { k: 1 }),
  defaultInputs: ["places"],
  prepare:
    ({ spanningTree }, { data, dimensions }) =>
    () =>
      spanningTree(data, { dimensions }),
  // Every least tree has the same lengths, whichever way its ties fall. Single precision hides the order of operations.
  answer: ({ distances }) => [Float32Array.from(distances)],
  peers: {
    "own-nearest": { answersOtherwise: true, note: "is our own `nearest` at k = 1, as a yardstick" },
    "mlpack-emst": { python: true, usualInputs: ["places"], note: "is mlpack's dual-tree Borůvka" },
  },
  targets: [{ peer: "own-nearest", floor: 1 / 7, goal: 1 / 3 }],
};
