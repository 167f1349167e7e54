// The kernels that load and measure points, and that search them with a grid.

export { fillWithIndices, findEarliestTwin, gather32, invertOrder } from "./keys/codes";
export * from "./points/grid/cells";
export { claimFollowers, codeForest, transplantForest, unitePairs } from "./points/results/union-find";
export * from "./points/results/measure";
export {
  keepAcross,
  listAllPairs,
  orientPairs,
  rankPairs,
  splitPairs,
  unrankPairs,
  weighPairs,
} from "./points/results/pairs";
export * from "./points/grid/sieve";
export * from "./points/grid/sweep";
export * from "./points/space/coordinates";
export { normalizePoints } from "./points/space/cosine";
export { outerBound } from "./points/space/distance";
export { GLOBE_RADIUS, GLOBE_STRIDE, placeOnGlobe } from "./points/space/globe";
export { wrapPoints } from "./points/space/space";
