// Numbers the rows of a table by first appearance, in scratch memory. A key of up to eight bytes goes
// straight to `codeWords`, and a longer one goes there as its fingerprint.

import { keyKernels } from "../../build/keys";
import { isTypedArray } from "../input/arrays";
import { loadUtf8 } from "../input/strings";
import type { Table } from "../input/table";
import { Dictionary, Utf8, type Part } from "../input/values";
import type { Random } from "../random";
import { reinterpret } from "../wasm/pointer";
import type { Scratch } from "../wasm/scratch";
import { codeNumberParts } from "./code-numbers";
import { codePlain } from "./code-plain";
import { codeWords, renumber } from "./code-words";
import {
  codeLongKeys,
  byteColumnOf,
  spanKeys,
  tupleKeys,
  type Coding,
  type CodingJob,
  type ByteColumn,
} from "./coding";
import { WORD_BYTES } from "./words";

/** Codes the first `table.rows` rows. The parts may hold more. */
export function codeRows(scratch: Scratch, { rows, parts }: Table, random: Random): Coding {
  const job = { rows, random, codes: scratch.u32.reserve(rows) };
  return { codes: job.codes, rows, count: codeParts(scratch, parts, job) };
}

export function codeParts(scratch: Scratch, parts: readonly Part[], job: CodingJob): number {
  return scratch.frame(() => (parts.length === 1 ? codePart(scratch, parts[0], job) : codeTuples(scratch, parts, job)));
}

/** Numbers go into a tuple as they are. Anything else is coded by itself first. */
function codeTuples(scratch: Scratch, parts: readonly Part[], job: CodingJob): number {
  const { rows, random } = job;
  const codings: Coding[] = [];
  const columns = parts.map((part): ByteColumn => {
    const { values, width, nulls } = part;
    if (isTypedArray(values) && !nulls) return byteColumnOf(scratch, { values, width });
    const coding = codeRows(scratch, { rows, dimensions: 1, parts: [part] }, random);
    codings.push(coding);
    return { rowBytes: scratch.u32.size, read: (start) => reinterpret(scratch.u32.from(coding.codes, start)) };
  });
  const combinations = codings.reduce((product, { count }) => product * count, 1);
  if (codings.length < parts.length || combinations > Number.MAX_SAFE_INTEGER) {
    return codeLongKeys(scratch, tupleKeys(scratch, columns, rows), job);
  }
  // A tuple of codes is one number in a mixed radix, which needs no check and is often small enough to need no hash.
  const words = scratch.u64.reserveFilled(rows, 0);
  for (const { codes, count } of codings) keyKernels(scratch).appendDigits(words, rows, codes, count);
  return codeWords(scratch, words, job);
}

function codePart(scratch: Scratch, part: Part, job: CodingJob): number {
  const count = scratch.frame(() => codeValues(scratch, part, job));
  if (!part.nulls) return count;
  const { rows, codes } = job;
  const nulls = scratch.u8.reserveCopy(part.nulls.subarray(0, rows));
  keyKernels(scratch).labelNulls(codes, rows, nulls, count);
  return renumber(scratch, codes, rows, count + 1);
}

function codeValues(scratch: Scratch, { values, width }: Part, job: CodingJob): number {
  if (values instanceof Utf8) return codeUtf8(scratch, values, job);
  if (values instanceof Dictionary) return codeDictionary(scratch, values, job);
  if (!isTypedArray(values)) return codePlain(scratch, values, job);
  return codeNumberParts(scratch, [{ values, width }], job);
}

/** Equal Arrow strings have equal bytes, so nothing is decoded. If all are short, each is a word. */
function codeUtf8(scratch: Scratch, strings: Utf8, job: CodingJob): number {
  const { rows } = job;
  if (strings.chunks.every(({ lengthBits }) => lengthBits < WORD_BYTES)) return codeWords(scratch, strings, job);
  return codeLongKeys(scratch, spanKeys(scratch, loadUtf8(scratch, strings, rows), rows), job);
}

/** Entries may repeat, so they are coded first. Each row then takes the code of its entry. */
function codeDictionary(scratch: Scratch, { indices, entries, size }: Dictionary, job: CodingJob): number {
  const { rows, random, codes } = job;
  const ofEntries = codeRows(scratch, { rows: size, dimensions: 1, parts: [entries] }, random);
  scratch.u32.write(codes, indices, 0, rows);
  keyKernels(scratch).gather32(ofEntries.codes, codes, rows, codes);
  return renumber(scratch, codes, rows, ofEntries.count);
}
