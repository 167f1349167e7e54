// The kernels that compare every pair of points in many dimensions.

export { closeQueries, offerPanel, openQueries, RUNNERS_UP } from "./points/scan/nearest";
export { PANEL_QUERIES, STRIP_TARGETS } from "./points/scan/panel";
export * from "./points/scan/project";
export { checkNarrowRows, findSquares, pointOf, roundRows } from "./points/scan/vectors";
export { listPanel, measureRows, reachRadii } from "./points/scan/within";
