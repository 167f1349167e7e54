// The kernels that build a k-d tree, and list the points within a radius.

export { fillWithIndices, invertOrder } from "./keys/codes";
export { NONE } from "./pointer";
export { BATCH_OVERRUN, MAX_QUERIES, prepareBatch, SHUFFLE_BYTES } from "./points/tree/batch";
export { growTree } from "./points/tree/build";
export { graftSubtrees } from "./points/tree/graft";
export { listBatch, nextListedBatch, pairSegments, SEGMENT_HEAD } from "./points/tree/list";
export { findCopies, Node, NODE_HEAD_BYTES } from "./points/tree/tree";
export { tryQuery } from "./points/tree/trial";
export { ALL_POINTS, EARLIER_POINTS, ESTIMATOR_BYTES, LATER_ROWS, OTHER_POINTS } from "./points/tree/walk";
