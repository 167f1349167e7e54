// The kernels of the grouping calls.

export { countCodes, fillWithIndices, findFirstRows } from "./keys/codes";
export { gather32, labelNulls, renumber, scatterRows } from "./keys/codes";
export { absorbRows, absorbSpans, rowsMatchGroups, spansMatchGroups } from "./keys/fingerprint";
export * from "./keys/partition";
export * from "./keys/hash-table";
export * from "./keys/recent";
export * from "./keys/words";
export { countsToCursors } from "./radix/passes";
