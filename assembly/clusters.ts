// The kernels that find clusters in a tree.

export * from "./points/tree/dbscan";
export { electLeaders } from "./points/tree/leaders";
export { linkSegments, nextLinkedBatch } from "./points/tree/link";
