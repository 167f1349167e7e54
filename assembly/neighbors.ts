// The kernels that turn the walks of a tree into answers: nearest points, lists of neighbours, and clusters.

export { invertOrder } from "./keys/codes";
export { SPARE_LINKS } from "./points/search/chain";
export * from "./points/search/clusters";
export * from "./points/search/lists";
export { ANSWER_WORDS, findNearestOfEach, gatherAnswers } from "./points/search/nearest";
export { findNearestOfGroup } from "./points/search/nearest-batch";
export * from "./points/search/order";
export { countsToAddresses } from "./radix/passes";
