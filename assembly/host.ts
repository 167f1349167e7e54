// What the kernels import from JavaScript.

// The functions of Math are accurate, and would add kilobytes to the module.
export declare function pow(base: f64, exponent: f64): f64;
export declare function asin(sine: f64): f64;

/** Asks the caller's filter about a row. It may throw, which ends the kernel there and then. */
export declare function passes(row: u32): bool;
