// The way in for the grouping calls. A trie or a Map numbers the keys in JavaScript where that is quickest, and Wasm is
// then not even started. All other keys are numbered in scratch memory.

import { allocate, isPresent } from "../input/arrays";
import type { Survey, Table } from "../input/table";
import type { Random } from "../random";
import { withScratch, type Scratch } from "../wasm/scratch";
import { codeByMap, suitsMap, type MapCoding } from "./code-by-map";
import { codeByFingerprint } from "./code-plain";
import { codeRecordsOrRead } from "./code-records";
import { codeParts } from "./code-rows";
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
  const { rows } = found;
  const values = valuesForMap(found);
  if (values) {
    const codes = allocate(Uint32Array, rows);
    const first = codeByMap(values, codes);
    if (first) return fromMap({ codes, first });
  }
  return withScratch((scratch) => {
    const job = { rows, random, codes: scratch.u32.reserve(rows) };
    // If the Map has given up, `codeParts` would only try it again.
    const count = values ? codeByFingerprint(scratch, values, job) : codeParts(scratch, found.parts, job);
    return fromScratch(scratch, { codes: job.codes, rows, count });
  });
}

/** The keys, if they are one plain array of strings that suits a Map. */
function valuesForMap({ rows, parts }: Table): readonly unknown[] | undefined {
  const [{ values, nulls }] = parts;
  const isPlain = parts.length === 1 && !nulls && Array.isArray(values);
  return isPlain && typeof values.find(isPresent) === "string" && suitsMap(values, rows) ? values : undefined;
}
