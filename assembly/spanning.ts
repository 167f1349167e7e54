// The kernels of minimum spanning trees.

export * from "./points/results/edges";
export * from "./points/tree/boruvka";
export { searchOutsiders } from "./points/tree/outsiders";
