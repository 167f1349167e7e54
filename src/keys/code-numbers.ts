// Numbers rows that hold nothing but numbers. The calls on points start here, so that their bundles leave strings out.

import type { TypedArray } from "../input/arrays";
import type { Table } from "../input/table";
import type { Part } from "../input/values";
import type { Random } from "../random";
import type { Scratch } from "../wasm/scratch";
import { codeByRecentRows } from "./code-recent";
import { codeWords } from "./code-words";
import { codeLongKeys, byteColumnOf, tupleKeys, type Coding, type CodingJob } from "./coding";
import { WORD_BYTES } from "./words";

/** `codeRows` for typed arrays with no nulls. */
export function codeNumbers(scratch: Scratch, { rows, parts }: Table<TypedArray>, random: Random): Coding {
  const job = { rows, random, codes: scratch.u32.reserve(rows) };
  return { codes: job.codes, rows, count: scratch.frame(() => codeNumberParts(scratch, parts, job)) };
}

export function codeNumberParts(scratch: Scratch, parts: readonly Part<TypedArray>[], job: CodingJob): number {
  const columns = parts.map((part) => byteColumnOf(scratch, part));
  if (parts.length === 1) {
    if (columns[0].rowBytes <= WORD_BYTES) return codeWords(scratch, parts[0], job);
    const count = scratch.frame(() => codeByRecentRows(scratch, columns[0], job));
    if (count !== undefined) return count;
  }
  return codeLongKeys(scratch, tupleKeys(scratch, columns, job.rows), job);
}
