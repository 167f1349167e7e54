// What the kernels import from JavaScript.

// The functions of Math are accurate, and would add kilobytes to the module.
export declare function pow(base: f64, exponent: f64): f64;
export declare function asin(sine: f64): f64;

/**
 * Asks the caller's filter about the rows at an address in turn. Returns the index of the first that passes, or `count`.
 * It may throw, which ends the kernel there and then.
 */
export declare function findPassing(rows: usize, count: u32): u32;
