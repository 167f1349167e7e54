// The kernels that join the parts of a spanning tree by comparing every pair.

export { bridgeBits, bridgeVectors, lightestBridge } from "./points/search/bridges";
