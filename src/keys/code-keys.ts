// The way in for the grouping calls. A trie or a Map numbers the keys in JavaScript where that is quickest, and Wasm is
// then not even started. All other keys are numbered in scratch memory.

import { allocate } from "../input/arrays";
import type { Survey, Table } from "../input/table";
import type { Random } from "../random";
import { withScratch, type Scratch } from "../wasm/scratch";
import { codeByMap, suitsMap, type MapCoding } from "./code-by-map";
import { codeByFingerprint } from "./code-plain";
import { codeRecordsOrRead } from "./code-records";
import { codeRows } from "./code-rows";
import type { Coding } from "./coding";

/** Numbers the keys, and makes a call's result with the function that suits where the codes are. */
export function codeKeys<Result>(
  keys: Survey,
  random: Random,
  fromMap: (coding: MapCoding) => Result,
  fromScratch: (scratch: Scratch, coding: Coding) => Result,
): Result {
  const found = codeRecordsOrRead(keys);
  if ("codes" in found) return fromMap(found);
  const values = valuesForMap(found);
  if (!values) return withScratch((scratch) => fromScratch(scratch, codeRows(scratch, found, random)));

  const { rows } = found;
  const codes = allocate(Uint32Array, rows);
  const first = codeByMap(values, codes);
  if (first) return fromMap({ codes, first });
  // The Map has given up, and `codeRows` would only try it again.
  return withScratch((scratch) => {
    const job = { rows, random, codes: scratch.u32.reserve(rows) };
    return fromScratch(scratch, { ...job, count: codeByFingerprint(scratch, values, job) });
  });
}

/** The keys, if they are one plain array that suits a Map. */
function valuesForMap({ rows, parts }: Table): readonly unknown[] | undefined {
  const [{ values, nulls }] = parts;
  return parts.length === 1 && !nulls && Array.isArray(values) && suitsMap(values, rows) ? values : undefined;
}
