// Folds a column into one running total a group. Values arrive as 64-bit words: floats, or integers of that width.

import { NONE, Ptr } from "../pointer";

// The operations. `foldRows` relies on their order.
export const SUM: u32 = 0;
export const MEAN: u32 = 1;
export const MIN: u32 = 2;
export const MAX: u32 = 3;
export const SCAN: u32 = 4;
export const COUNT: u32 = 5;
export const ARGMIN: u32 = 6;
export const ARGMAX: u32 = 7;
export const VARIANCE: u32 = 8;
export const WEIGHTED_SUM: u32 = 9;
export const WEIGHTED_MEAN: u32 = 10;
export const LIST: u32 = 11;
export const TOP: u32 = 12;

// The kinds of value. Those below SIGNED arrive as floats, NARROW being integers of up to 32 bits.
export const FLOAT: u32 = 0;
export const NARROW: u32 = 1;
export const SIGNED: u32 = 2;
export const UNSIGNED: u32 = 3;

const SIGN_BIT: u64 = (<u64>1) << 63;
const TWO_TO_THE_64: f64 = 18446744073709551616.0;

/**
 * A total is three words, all zero at first:
 *
 *             sum of floats      sum of integers    an extreme          a variance          a list
 *   MAIN      the rounded sum    the low 64 bits    the greatest rank   the squared spread  its next place
 *   EXTRA     what was lost      the high 64 bits   its first row       the mean's offset
 *   SIZE      how many values were not missing
 *
 * From MORE on, a variance has its group's first value, a weighted sum has the sum of the weights, and TOP has a rank
 * and a row for each place.
 */
const MAIN = 0;
const EXTRA = 1;
const SIZE = 2;
const MORE = 3;
export const TOTAL_WORDS: u32 = 3;

/** One total of `words` words for each of `count` groups, and a block of the values that are folded into them. */
@unmanaged
class Fold {
  op: u32;
  kind: u32;
  totals: Ptr<u64>;
  words: u32;
  count: u32;
  values: Ptr<u64>;
  nulls: Ptr<u8>;
  hasNulls: bool;
  weights: Ptr<f64>;
  /** Receives the values under LIST, group after group. */
  list: Ptr<u64>;
  /** Whether TOP keeps the greatest values. */
  descending: bool;
}

/**
 * Folds the `picked` rows of a block, which begins at row `start`, into their groups' totals. A scan also replaces each
 * value by the sum before it. Returns NONE, or the first row of the block whose sum does not fit.
 */
export function foldRows(fold: Fold, codes: Ptr<u32>, picked: Ptr<u32>, length: u32, start: u32): u32 {
  const op = fold.op;
  // Constant arguments give the commonest cases loops of their own, with no choices left in them.
  if (op == TOP) return keepTopRows(fold, codes, picked, length, start);
  if (op == COUNT) return foldEach(fold, codes, picked, length, start, COUNT, fold.kind);
  if (fold.kind < SIGNED) {
    if (op == SUM && !fold.hasNulls && length > 0 && picked[length - 1] == length - 1)
      return sumAll(fold, codes, length);
    if (op == VARIANCE) return foldEach(fold, codes, picked, length, start, VARIANCE, FLOAT);
    if (op == ARGMIN) return foldEach(fold, codes, picked, length, start, ARGMIN, FLOAT);
    if (op == ARGMAX) return foldEach(fold, codes, picked, length, start, ARGMAX, FLOAT);
    if (op == SUM) return foldEach(fold, codes, picked, length, start, SUM, FLOAT);
    if (op == MIN) return foldEach(fold, codes, picked, length, start, MIN, FLOAT);
    if (op == MAX) return foldEach(fold, codes, picked, length, start, MAX, FLOAT);
    if (op == LIST) return foldEach(fold, codes, picked, length, start, LIST, FLOAT);
  }
  return foldEach(fold, codes, picked, length, start, op, fold.kind);
}

function foldEach(fold: Fold, codes: Ptr<u32>, picked: Ptr<u32>, length: u32, start: u32, op: u32, kind: u32): u32 {
  const totals = fold.totals;
  const words = fold.words;
  const values = fold.values;
  const nulls = fold.nulls;
  const isFloat = kind < SIGNED;
  for (let place: u32 = 0; place < length; place++) {
    const row = picked[place];
    const total = totals.from(codes[row] * words);
    const value = values[row];
    if (op == SCAN) if (!writeSum(total, kind, values.from(row))) return row;
    if (nulls[row]) continue;
    if (isFloat) if (isNaN(reinterpret<f64>(value))) continue;
    total[SIZE] += 1;
    if (op <= MEAN || op == SCAN) {
      if (isFloat) addFloat(floatsOf(total), reinterpret<f64>(value));
      else addInteger(total, value, kind);
    } else if (op <= MAX) total[MAIN] = max(total[MAIN], orderBits(value, kind) ^ rankMask(op, kind));
    else if (op == COUNT) continue;
    else if (op <= ARGMAX) keepBestRow(total, value, start + row, op, kind);
    else if (op == VARIANCE) addDeviation(total, value, kind);
    else if (op == LIST) append(total, fold.list, value);
    else addWeighted(floatsOf(total), reinterpret<f64>(value), fold.weights[row]);
  }
  return NONE;
}

/** The commonest case of all: a sum of floats, with no row left out and no nulls. */
function sumAll(fold: Fold, codes: Ptr<u32>, rows: u32): u32 {
  const totals = fold.totals;
  const values = floatsOf(fold.values);
  for (let row: u32 = 0; row < rows; row++) {
    const value = values[row];
    if (isNaN(value)) continue;
    const total = totals.from(codes[row] * TOTAL_WORDS);
    total[SIZE] += 1;
    addFloat(floatsOf(total), value);
  }
  return NONE;
}

/** Writes what `op` makes of each total. Returns `count`, or the first group that has no exact result. */
export function finishTotals(fold: Fold, op: u32, results: Ptr<u64>): u32 {
  const kind = fold.kind;
  for (let group: u32 = 0; group < fold.count; group++) {
    const total = totalOf(fold, group);
    const size = <f64>(<i64>total[SIZE]);
    const result = results.from(group);
    if (op == SUM) {
      if (!writeSum(total, kind, result)) return group;
    } else if (op == MEAN) {
      floatsOf(result)[0] = (kind < SIGNED ? floatSum(floatsOf(total)) : roundedSum(total)) / size;
    } else if (op == VARIANCE) {
      floatsOf(result)[0] = size > 1 ? floatsOf(total)[MAIN] / (size - 1) : NaN;
    } else if (op == WEIGHTED_SUM) {
      floatsOf(result)[0] = floatSum(floatsOf(total));
    } else if (op == WEIGHTED_MEAN) {
      const weight = floatSum(floatsOf(total).from(MORE));
      floatsOf(result)[0] = weight != 0 ? floatSum(floatsOf(total)) / weight : NaN;
    } else {
      // Among floats, the rank 0 of a group without values is that of a NaN. Integers have no such value.
      if (kind >= SIGNED && !total[SIZE]) return group;
      result[0] = orderBits(total[MAIN] ^ rankMask(op, kind), kind);
    }
  }
  return fold.count;
}

/** As `finishTotals` for the operations whose results are 32-bit counts or rows, which are always exact. */
export function finishTallies(fold: Fold, op: u32, results: Ptr<u32>): void {
  for (let group: u32 = 0; group < fold.count; group++) {
    const total = totalOf(fold, group);
    const size = <u32>total[SIZE];
    results[group] = op == COUNT ? size : size ? <u32>total[EXTRA] : NONE;
  }
}

/** Turns a finished COUNT into a LIST, and writes where each group's values will end. */
export function startLists(fold: Fold, list: Ptr<u64>, ends: Ptr<u32>): void {
  let end: u32 = 0;
  for (let group: u32 = 0; group < fold.count; group++) {
    const total = totalOf(fold, group);
    total[MAIN] = end;
    end += <u32>total[SIZE];
    ends[group] = end;
  }
  fold.op = LIST;
  fold.list = list;
}

/** Lists the rows that TOP has kept, and where each group's rows end. */
export function finishTopRows(fold: Fold, order: Ptr<u32>, ends: Ptr<u32>): void {
  let end: u32 = 0;
  for (let group: u32 = 0; group < fold.count; group++) {
    const total = totalOf(fold, group);
    for (let place: u32 = 0; place < <u32>total[SIZE]; place++) order[end++] = <u32>total[MORE + 2 * place + 1];
    ends[group] = end;
  }
}

function totalOf(fold: Fold, group: u32): Ptr<u64> {
  return fold.totals.from(group * fold.words);
}

/**
 * Keeps each group's rows that come first in order, by insertion, which few rows get as far as. A missing value has the
 * rank 0, so it comes last.
 */
function keepTopRows(fold: Fold, codes: Ptr<u32>, picked: Ptr<u32>, length: u32, start: u32): u32 {
  const kind = fold.kind;
  const limit = (fold.words - MORE) / 2;
  const direction = fold.descending ? MAX : MIN;
  for (let next: u32 = 0; next < length; next++) {
    const row = picked[next];
    const value = fold.values[row];
    const isMissing = fold.nulls[row] != 0 || (kind < SIGNED && isNaN(reinterpret<f64>(value)));
    const rank = isMissing ? 0 : tyingRank(value, direction, kind);
    const total = totalOf(fold, codes[row]);
    const kept = total.from(MORE);
    let place = <u32>total[SIZE];
    if (place < limit) total[SIZE] = place + 1;
    else if (rank <= kept[2 * --place]) continue;
    for (; place > 0 && kept[2 * place - 2] < rank; place--) kept.setVector(2 * place, kept.vector(2 * place - 2));
    kept[2 * place] = rank;
    kept[2 * place + 1] = start + row;
  }
  return NONE;
}

function append(total: Ptr<u64>, list: Ptr<u64>, value: u64): void {
  const place = total[MAIN];
  list[<u32>place] = value;
  total[MAIN] = place + 1;
}

/** Welford's update, on the distances from the group's first value, so that a large mean costs no digits. */
function addDeviation(total: Ptr<u64>, value: u64, kind: u32): void {
  if (total[SIZE] == 1) total[MORE] = value;
  const moments = floatsOf(total);
  const offset = difference(value, total[MORE], kind);
  const deviation = offset - moments[EXTRA];
  moments[EXTRA] += deviation / <f64>(<i64>total[SIZE]);
  moments[MAIN] += deviation * (offset - moments[EXTRA]);
}

/** Integers are subtracted before they are rounded. */
function difference(a: u64, b: u64, kind: u32): f64 {
  if (kind < SIGNED) return reinterpret<f64>(a) - reinterpret<f64>(b);
  const mask = rankMask(MAX, kind);
  return (a ^ mask) < (b ^ mask) ? -(<f64>(b - a)) : <f64>(a - b);
}

/** A row whose weight is missing or 0 adds nothing, even if its value is infinite. */
function addWeighted(total: Ptr<f64>, value: f64, weight: f64): void {
  if (!(abs(weight) > 0)) return;
  addFloat(total, value * weight);
  addFloat(total.from(MORE), weight);
}

/** Adding zero turns -0 into 0, so that those two tie. */
function tyingRank(value: u64, op: u32, kind: u32): u64 {
  if (kind < SIGNED) value = reinterpret<u64>(reinterpret<f64>(value) + 0.0);
  return orderBits(value, kind) ^ rankMask(op, kind);
}

/** An equal value leaves the earlier row in place. */
function keepBestRow(total: Ptr<u64>, value: u64, row: u32, op: u32, kind: u32): void {
  const rank = tyingRank(value, op == ARGMIN ? MIN : MAX, kind);
  if (total[SIZE] > 1 && rank <= total[MAIN]) return;
  total[MAIN] = rank;
  total[EXTRA] = row;
}

function floatsOf(words: Ptr<u64>): Ptr<f64> {
  return changetype<Ptr<f64>>(words);
}

/** Knuth's two-sum finds the rounding error exactly. For narrow integers the errors also add up exactly. */
function addFloat(total: Ptr<f64>, value: f64): void {
  const before = total[MAIN];
  const after = before + value;
  const added = after - before;
  total[MAIN] = after;
  total[EXTRA] += before - (after - added) + (value - added);
}

/** An infinity turns the error into NaN, and then the plain sum is the answer. */
function floatSum(total: Ptr<f64>): f64 {
  const error = total[EXTRA];
  return isFinite(error) ? total[MAIN] + error : total[MAIN];
}

function addInteger(total: Ptr<u64>, value: u64, kind: u32): void {
  const low = total[MAIN] + value;
  total[MAIN] = low;
  total[EXTRA] += highWord(value, kind) + u64(low < value);
}

/** What extends an integer to 128 bits. */
function highWord(value: u64, kind: u32): u64 {
  return kind == SIGNED ? (<i64>value) >> 63 : 0;
}

/** Reading the low word as signed keeps a small negative sum from being the difference of two huge floats. */
function roundedSum(total: Ptr<u64>): f64 {
  const low = total[MAIN];
  return <f64>(<i64>(total[EXTRA] + (low >> 63))) * TWO_TO_THE_64 + <f64>(<i64>low);
}

/** Returns false for a sum of integers that the result's type cannot be trusted to hold. */
function writeSum(total: Ptr<u64>, kind: u32, result: Ptr<u64>): bool {
  if (kind < SIGNED) {
    const sum = floatSum(floatsOf(total));
    floatsOf(result)[0] = sum;
    return kind == FLOAT || abs(sum) <= f64.MAX_SAFE_INTEGER;
  }
  const low = total[MAIN];
  result[0] = low;
  return total[EXTRA] == highWord(low, kind);
}

/** Makes floats order as signed integers do, by reversing the negative ones. It is its own inverse. */
function orderBits(value: u64, kind: u32): u64 {
  return kind < SIGNED ? value ^ ((<u64>((<i64>value) >> 63)) >> 1) : value;
}

/** Ordered bits xor this mask are a rank: an unsigned integer that is greatest for the value that `op` wants. */
function rankMask(op: u32, kind: u32): u64 {
  return (kind == UNSIGNED ? 0 : SIGN_BIT) ^ -u64(op == MIN);
}
