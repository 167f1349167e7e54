// One pass over the rows, which feeds any number of totals. Only the totals stay in scratch memory: the rows stream
// through it, and each block of a column is copied in once.

import { FLOAT, Fold, groupKernels, NARROW, SIGNED, TOTAL_WORDS, UNSIGNED } from "../../build/groups";
import { rangeError } from "../errors";
import { allocate, allocateLike, isBigIntArray, isFloatArray, typeOf, type TypedArray } from "../input/arrays";
import { blockRows } from "../keys/words";
import { NULL, reinterpret, type Ptr } from "../wasm/pointer";
import type { Scratch } from "../wasm/scratch";
import type { CodedGroups } from "./read";
import type { Source } from "./values";

export interface GroupedRows extends CodedGroups {
  /** 0 for each row that is left out. */
  readonly flags?: Uint8Array;
}

/** A total a group, and the block of values that feeds it. */
export interface Totals {
  readonly source: Source;
  readonly op: number;
  readonly weights?: TypedArray;
  readonly fold: Ptr<"Fold">;
  readonly block: Ptr<"u64">;
}

interface TotalsOptions {
  /** The words that a total has beyond the usual ones. */
  readonly moreWords?: number;
  readonly weights?: TypedArray;
  readonly descending?: boolean;
}

export class Pass {
  readonly totals: Totals[] = [];
  private readonly step = blockRows();
  /** The block in scratch memory of each array that streams through. */
  private readonly numberBlocks = new Map<TypedArray, Ptr<"u64">>();
  private readonly byteBlocks = new Map<Uint8Array, Ptr<"u8">>();

  constructor(
    readonly scratch: Scratch,
    readonly rows: GroupedRows,
  ) {}

  /** Asks for totals, which `run` fills. Those that were asked for before are shared. */
  add(source: Source, op: number, { moreWords = 0, weights, descending = false }: TotalsOptions = {}): Totals {
    const known = this.totals.find((other) => other.source === source && other.op === op && other.weights === weights);
    if (known) return known;
    const { scratch, rows } = this;
    const words = TOTAL_WORDS + moreWords;
    const block = this.numberBlock(source.values);
    const fold = scratch.place(Fold, {
      op,
      kind: kindOf(source),
      totals: scratch.u64.reserveFilled(words * rows.count, 0),
      words,
      count: rows.count,
      values: block,
      nulls: this.byteBlock(source.nulls, 0),
      hasNulls: source.nulls !== undefined,
      weights: weights ? reinterpret<"f64">(this.numberBlock(weights)) : NULL,
      list: NULL,
      descending,
    });
    this.totals.push({ source, op, weights, fold, block });
    return this.totals.at(-1)!;
  }

  /** Checks the codes and folds every row that takes part. */
  run(afterBlock?: (start: number, length: number) => void): void {
    const { scratch, step } = this;
    const { codes, count, flags, hasNoise = false } = this.rows;
    const kernels = groupKernels(scratch);
    const codeBlock = scratch.u32.reserve(step);
    const picked = scratch.u32.reserve(step);
    const flagBlock = this.byteBlock(flags, 0xff);
    for (let start = 0; start < codes.length; start += step) {
      const length = Math.min(step, codes.length - start);
      scratch.u32.write(codeBlock, codes, start, length);
      const stray = kernels.findStrayCode(codeBlock, length, count, hasNoise) | 0;
      if (stray >= 0) throw strayError(this.rows, start + stray);
      this.copyIn(start, length);
      // Where all rows take part, the first block's list of them serves every block.
      const taken = flags || hasNoise || start === 0 ? kernels.pickRows(codeBlock, flagBlock, length, picked) : length;
      for (const { fold } of this.totals) {
        const inexact = kernels.foldRows(fold, codeBlock, picked, taken, start) | 0;
        if (inexact >= 0) throw inexactError(`Row ${start + inexact} has too large a sum`);
      }
      afterBlock?.(start, length);
    }
  }

  private copyIn(start: number, length: number): void {
    const { scratch } = this;
    for (const [bytes, block] of this.byteBlocks) scratch.u8.write(block, bytes, start, length);
    for (const [values, block] of this.numberBlocks) {
      if (isBigIntArray(values)) scratch.writeBytes(block, values, start, length);
      else scratch.f64.view(reinterpret(block), length).set(values.subarray(start, start + length));
    }
  }

  private numberBlock(values: TypedArray | undefined): Ptr<"u64"> {
    const block = (values && this.numberBlocks.get(values)) ?? this.scratch.u64.reserve(this.step);
    if (values) this.numberBlocks.set(values, block);
    return block;
  }

  private byteBlock(bytes: Uint8Array | undefined, byDefault: 0 | 0xff): Ptr<"u8"> {
    const block = (bytes && this.byteBlocks.get(bytes)) ?? this.scratch.u8.reserveFilled(this.step, byDefault);
    if (bytes) this.byteBlocks.set(bytes, block);
    return block;
  }
}

/** Whether a row passes and is not noise, once a pass has checked the codes. */
export function takesPart({ codes, count, flags }: GroupedRows, row: number): boolean {
  return codes[row] < count && flags?.[row] !== 0;
}

/** An array for sums or extremes, which keep the type of 64-bit integers. */
export function allocateTotals({ values }: Source, length: number): TypedArray {
  return values && isBigIntArray(values) ? allocateLike(values, length) : allocate(Float64Array, length);
}

function kindOf({ values }: Source): number {
  // No integer is NaN, so it does not matter what the block of a source without values holds.
  if (!values) return SIGNED;
  if (isBigIntArray(values)) return typeOf(values) === "BigInt64Array" ? SIGNED : UNSIGNED;
  return isFloatArray(values) ? FLOAT : NARROW;
}

function strayError({ codes, count, hasNoise }: GroupedRows, row: number): RangeError {
  const fault = hasNoise ? `labels is ${codes[row] | 0}` : `codes is ${codes[row]}`;
  const cure = hasNoise && (codes[row] | 0) < 0 ? "Label noise -1." : "Raise count.";
  return rangeError("ERR_INPUT_SHAPE", `Row ${row} of ${fault}, but count is ${count}. ${cure}`);
}

export function inexactError(fault: string): RangeError {
  return rangeError("ERR_INEXACT", `${fault} for an exact integer result. Convert values to floats.`);
}
