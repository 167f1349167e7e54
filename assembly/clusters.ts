// The kernels that find clusters, in a tree or in a stream of pairs.

export * from "./points/results/dbscan";
export { keepEarliest } from "./points/results/union-find";
export * from "./points/tree/dbscan";
export { electLeaders } from "./points/tree/leaders";
export { linkSegments, nextLinkedBatch } from "./points/tree/link";
