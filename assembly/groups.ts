// The kernels of the calls that work on coded rows: totals, quantiles and top rows by group, `join` and `isIn`.

export * from "./groups/join";
export * from "./groups/lists";
export * from "./groups/rows";
export * from "./groups/totals";
