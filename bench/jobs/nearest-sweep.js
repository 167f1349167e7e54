import { extend } from "../inputs/neighbours.js";
import { sample, uniform } from "../inputs/points.js";
import { nearestJob } from "./nearest-1.js";

const MAX_ROWS = 10_000;
const DIMENSIONS = [4, 6, 8, 12, 16, 32, 64, 128, 384, 1536];

/** Points that fill three dimensions, which lie askew among their axes. */
const solid = (random, rows, dimensions) => {
  const draw = (length) => Float64Array.from({ length }, () => random.uniform() - 0.5);
  const [places, directions] = [draw(3 * rows), draw(3 * dimensions)];
  return (row, axis) => [0, 1, 2].reduce((sum, i) => sum + places[3 * row + i] * directions[3 * axis + i], 0);
};

const sweep = (name, shape) =>
  DIMENSIONS.map((dimensions) => [
    `${name}-${dimensions}d`,
    extend((rows, random) => sample(shape, dimensions)(Math.min(rows, MAX_ROWS), random), { k: 1 }),
  ]);

export default {
  ...nearestJob(1),
  title: "`nearest` from 4 to 1,536 dimensions, across the choice between the tree and the scan",
  inputs: Object.fromEntries([...sweep("uniform", uniform), ...sweep("solid", solid)]),
  defaultInputs: [],
  peers: {
    ckdtree: {
      python: true,
      accepts: ({ dimensions }) => dimensions <= 64,
      note: "SciPy's `query`, in tree order",
    },
  },
  targets: [{ peer: "ckdtree", floor: 1, goal: 3 }],
  scratchLimit: undefined,
};
