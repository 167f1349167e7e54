// The kernels that look up one box, or one ball, in the tree of an index.

export * from "./points/tree/lookup";
