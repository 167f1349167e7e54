// The option `maxPairs`, which bounds a result that could otherwise fill all memory.

import { rangeError } from "../../errors";
import { checkWholeNumber } from "../../input/options";

/** A bound on the number of entries, and the error for passing it. */
export interface Allowance {
  readonly most: number;
  refuse(): Error;
}

/** This many pairs, with the spare copy that sorting them may take, fill all that WebAssembly can address. */
const MAX_LISTED_PAIRS = 2 ** 28;

/** Reads the option `maxPairs`. `lastResort` is a cure that works however many the pairs are. */
export function readAllowance(maxPairs: number | undefined, byDefault: number, lastResort: string): Allowance {
  if (maxPairs !== undefined && maxPairs !== Infinity) checkWholeNumber("maxPairs", maxPairs, 0);
  const most = Math.min(maxPairs ?? byDefault, MAX_LISTED_PAIRS);
  const cure = most < MAX_LISTED_PAIRS ? "Lower it, raise maxPairs," : "No result can hold them. Lower it,";
  const refuse = (): Error =>
    rangeError("ERR_TOO_MANY_PAIRS", `More than ${most} pairs are within the radius. ${cure} or ${lastResort}.`);
  return { most, refuse };
}
