// Fact 2.1: n integers below n^β are sorted, and so grouped, by β stable passes over their digits in base n.

import { classicKernels, RowScatter } from "../../../build/classic";
import type { AnyRecord } from "../../input/layout";
import { readOptions } from "../../input/options";
import { KEY_OPTIONS, type KeyOptions } from "../../keys/grouping";
import type { KeyInput } from "../../keys/read";
import type { Ptr } from "../../wasm/pointer";
import { bitsOfPower, groupWith, inPhases, type CountedGrouping, type Multiset } from "./phases";

/** The work of {@link groupByRadix}. */
export interface RadixStats {
  /** Every component of every key is below 2 to this power. */
  universeBits: number;
  /** Counting sorts of all rows: β for each component. */
  passes: number;
}

/** Groups equal keys by radix sort, stably and deterministically, in O(βn) time for keys below n^β. */
export function groupByRadix<Row = AnyRecord>(
  keys: KeyInput<Row>,
  options?: KeyOptions<Row>,
): CountedGrouping<RadixStats> {
  return groupWith(keys, readOptions("groupByRadix", options, KEY_OPTIONS), (multiset) => {
    const { universeBits } = multiset;
    let passes = 0;
    inPhases(multiset, (words) => {
      passes += radixSort(multiset, copyInOrder(multiset, words), universeBits);
    });
    return { universeBits, passes };
  });
}

/** The words of a component, as the rows are now arranged. */
export function copyInOrder({ scratch, n, order }: Multiset, words: Ptr<"u64">): Ptr<"u64"> {
  const copy = scratch.u64.reserve(n);
  classicKernels(scratch).wordsInOrder(words, order, n, copy);
  return copy;
}

/** Sorts `values`, 64-bit words below 2^`bits`, and moves the rows with them. Returns the number of passes. */
export function radixSort({ scratch, n, order }: Multiset, values: Ptr<"u64">, bits: number): number {
  // The base is n rounded up to a power of two, or a smaller one if that takes no more passes.
  const passes = Math.ceil(bits / bitsOfPower(n, 1));
  const digitBits = Math.ceil(bits / passes);
  const base = 2 ** digitBits;
  return scratch.frame(() => {
    const cursors = scratch.u32.reserve(base);
    let from = { values, rows: order };
    let to = { values: scratch.u64.reserve(n), rows: scratch.u32.reserve(n) };
    for (let shift = 0; shift < bits; shift += digitBits) {
      scratch.u32.fill(cursors, base, 0);
      classicKernels(scratch).countDigits64(from.values, n, shift, digitBits, cursors);
      classicKernels(scratch).countsToAddresses(cursors, base, 0, 1);
      const pass = scratch.place(RowScatter, {
        shift,
        bits: digitBits,
        cursors,
        wordsOut: to.values,
        rowsOut: to.rows,
      });
      classicKernels(scratch).scatterWithRows64(from.values, from.rows, n, pass);
      [from, to] = [to, from];
    }
    if (from.values !== values) {
      scratch.u64.copy(values, from.values, n);
      scratch.u32.copy(order, from.rows, n);
    }
    return passes;
  });
}
