// The kernels that count the neighbours in a tree, put their lists in order, and find the nearest.

export { countNextBatch } from "./points/tree/count";
export * from "./points/tree/lists";
export {
  ANSWER_WORDS,
  ASKED_ROWS,
  findNearestOfEach,
  FRONTIER_NODES,
  gatherAnswers,
  markLeastRows,
} from "./points/tree/nearest";
export { findNearestOfGroup } from "./points/tree/nearest-batch";
export * from "./points/tree/order";
export { SPARE_RANKS } from "./points/tree/top-k";
export { countsToAddresses } from "./radix/passes";
export { addToChecksum } from "./perfect/keys";
