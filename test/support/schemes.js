// The schemes of the classic tables, by kind.

export const PERMUTING = ["linear", "double", "uniform", "secondary", "k-ary", "worst-k-ary"];
export const OPEN = [...PERMUTING, "quadratic"];
export const COALESCED = ["coalesced", "coalesced-overflow"];
export const SCHEMES = [...OPEN, ...COALESCED, "chaining", "bobrow", "two-choice", "cuckoo"];
