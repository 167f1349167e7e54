// The kernels that turn the walks of a tree into answers: nearest points, lists of neighbours, and clusters.

export { invertOrder } from "./keys/codes";
export * from "./points/search/clusters";
export * from "./points/search/lists";
export { findNearestOfEach, gatherDistances, gatherIndices } from "./points/search/nearest";
export { findNearestOfGroup, SPARE_LINKS } from "./points/search/nearest-batch";
export * from "./points/search/order";
export { countsToAddresses } from "./radix/passes";
