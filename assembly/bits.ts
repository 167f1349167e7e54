// The kernels that search strings of bits by Hamming distance.

export * from "./points/bits/compare";
export { findEqualEntries, groupEntries, measureBits, writeEntries } from "./points/bits/entries";
