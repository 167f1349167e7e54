// The kernels that turn a spanning tree into the clusters of `hdbscan`.

export * from "./points/results/hierarchy";
