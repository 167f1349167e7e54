// Codes the keys of two tables as if they were one, so that rows match just where their codes are equal. Each component
// is first brought to a form that both sides share:
//
//   words         Typed numbers and times are converted to one 64-bit type and unit.
//   Utf8          Arrow strings are laid end to end, and not decoded.
//   dictionaries  Only their entries meet the other side.
//   plain arrays  They are packed, encoded or looked up where that is possible, in `plain-sides.ts`.
//   the rest      Anything else is spelt out, in `exact-values.ts`.

import { Conversion, FLOAT, groupKernels, SIGNED, UNSIGNED } from "../../build/groups";
import { keyKernels } from "../../build/keys";
import { isBigIntArray, isFloatArray, isSignedArray, isTypedArray, type TypedArray } from "../input/arrays";
import { Dictionary, meaningOf, Utf8 } from "../input/values";
import { codeRows } from "../keys/code-rows";
import { codeWords, renumber } from "../keys/code-words";
import { codeLongKeys, tupleKeys, type Coding, type ByteColumn } from "../keys/coding";
import { readFirstRows } from "../keys/grouping";
import type { Random } from "../random";
import { tuning } from "../tuning";
import { reinterpret, type Ptr } from "../wasm/pointer";
import type { Scratch } from "../wasm/scratch";
import { checkPlainKeys, exactValues } from "./exact-values";
import { lookUpText, storeLike } from "./plain-sides";
import { kindOf, MARK, NANOSECONDS, type Side, type Sides } from "./side";

/**
 * Numbers the rows of the first side and then those of the second by first appearance. Rows of one side that match
 * nothing may share a code though they differ.
 */
export function codeSides(scratch: Scratch, components: readonly Sides[], random: Random): Coding {
  if (components.length === 1) return codeComponent(scratch, components[0], random);
  const rows = rowsOf(components[0]);
  const codes = scratch.u32.reserve(rows);
  const count = scratch.frame(() => {
    const columns = components.map((sides): ByteColumn => {
      const own = codeComponent(scratch, sides, random).codes;
      return { rowBytes: scratch.u32.size, read: (start) => reinterpret(scratch.u32.from(own, start)) };
    });
    return codeLongKeys(scratch, tupleKeys(scratch, columns, rows), { rows, random, codes });
  });
  return { codes, rows, count };
}

function rowsOf([first, second]: Sides): number {
  return first.rows + second.rows;
}

function codeComponent(scratch: Scratch, sides: Sides, random: Random): Coding {
  const rows = rowsOf(sides);
  const codes = scratch.u32.reserve(rows);
  const count = scratch.frame(() => {
    if (sides.some(({ values }) => values instanceof Dictionary)) return codeByEntries(scratch, sides, codes, random);
    const [first, second] = [storeLike(sides[0], sides[1]), storeLike(sides[1], sides[0])];
    const isSameKind = kindOf(first) === kindOf(second);
    if (isSameKind && isTyped(first) && isTyped(second) && (first.scale ?? 0) === (second.scale ?? 0)) {
      return codeNumbers(scratch, [first, second], codes, random);
    }
    if (isSameKind && first.values instanceof Utf8 && second.values instanceof Utf8) {
      const parts = [{ values: new Utf8([...first.values.chunks, ...second.values.chunks]), width: 1 }];
      const coding = codeRows(scratch, { rows, dimensions: 1, parts }, random);
      scratch.u32.copy(codes, coding.codes, rows);
      return applyMarks(scratch, { ...coding, codes }, markNulls(scratch, [first, second]));
    }
    return codeByDistinctValues(scratch, sides, codes, random);
  });
  return { codes, rows, count };
}

/** Spelling a value out is slow, so each side is first coded by itself, and only its distinct values meet the other's. */
function codeByDistinctValues(scratch: Scratch, sides: Sides, codes: Ptr<"u32">, random: Random): number {
  const short = sides[0].rows <= sides[1].rows ? 0 : 1;
  const ofShort = codeAlone(scratch, sides[short], random);
  const count = codeByLookUp(scratch, sides, short, ofShort, codes);
  if (count !== undefined) return count;

  const own = sides.map((side, index) => (index === short ? ofShort : codeAlone(scratch, side, random)));
  const firstRows = own.map((coding) => readFirstRows(scratch, coding));
  const shared = codeRows(scratch, exactValues(sides, firstRows), random);
  own.forEach((coding, index) => {
    const source = scratch.u32.from(shared.codes, index * own[0].count);
    keyKernels(scratch).gather32(source, coding.codes, coding.rows, scratch.u32.from(codes, index * own[0].rows));
  });
  return shared.count;
}

/** If the `short` side has few distinct values, the other's strings are looked up among them, and never compared. */
function codeByLookUp(
  scratch: Scratch,
  sides: Sides,
  short: number,
  ofShort: Coding,
  codes: Ptr<"u32">,
): number | undefined {
  const long = sides[1 - short];
  const isFew = ofShort.count <= Math.min(long.rows / 2, tuning.maxTableKeys);
  if (!isFew || !Array.isArray(long.values) || long.nulls) return undefined;
  const known = exactValues([sides[short], long], [readFirstRows(scratch, ofShort), new Uint32Array(0)]);
  const starts = [codes, scratch.u32.from(codes, sides[0].rows)];
  if (!lookUpText(long.values, known, scratch.u32.view(starts[1 - short], long.rows))) return undefined;
  scratch.u32.copy(starts[short], ofShort.codes, ofShort.rows);
  return renumber(scratch, codes, rowsOf(sides), ofShort.count + 1);
}

function codeAlone(scratch: Scratch, side: Side, random: Random): Coding {
  try {
    return codeRows(scratch, { rows: side.rows, dimensions: 1, parts: [side] }, random);
  } catch (error) {
    checkPlainKeys(side);
    throw error;
  }
}

function markNulls(scratch: Scratch, sides: Sides): Ptr<"u8"> {
  const marks = scratch.u8.reserveFilled(rowsOf(sides), 0);
  sides.forEach(({ nulls, rows }, index) => {
    if (nulls) scratch.u8.write(scratch.u8.from(marks, index * sides[0].rows), nulls, 0, rows);
  });
  return marks;
}

/** Gives the rows of each mark a code of their own. Returns the new number of codes. */
function applyMarks(scratch: Scratch, { codes, rows, count }: Coding, marks: Ptr<"u8">): number {
  groupKernels(scratch).labelMarked(codes, rows, marks, count - 1);
  return renumber(scratch, codes, rows, count + MARK.greatest);
}

/** Codes each dictionary's entries in place of its rows, which then take the codes of their entries. */
function codeByEntries(scratch: Scratch, sides: Sides, codes: Ptr<"u32">, random: Random): number {
  const entries: Sides = [entriesOf(sides[0]), entriesOf(sides[1])];
  const coding = codeComponent(scratch, entries, random);
  sides.forEach(({ values, rows }, index) => {
    const source = scratch.u32.from(coding.codes, index * entries[0].rows);
    const target = scratch.u32.from(codes, index * sides[0].rows);
    if (!(values instanceof Dictionary)) return scratch.u32.copy(target, source, rows);
    scratch.u32.write(target, values.indices, 0, rows);
    keyKernels(scratch).gather32(source, target, rows, target);
  });
  // A null row of a dictionary has no entry, yet it must meet the nulls that a plain array holds among its values.
  const marks = markNulls(scratch, sides);
  sides.forEach(({ values }, index) => {
    if (!Array.isArray(values)) return;
    const own = scratch.u8.view(scratch.u8.from(marks, index * sides[0].rows), values.length);
    for (let row = 0; row < own.length; row++) if (values[row] === null) own[row] = MARK.null;
  });
  return applyMarks(scratch, { codes, rows: rowsOf(sides), count: coding.count }, marks);
}

function entriesOf(side: Side): Side {
  const { values, name } = side;
  return values instanceof Dictionary ? { ...meaningOf(side), ...values.entries, rows: values.size, name } : side;
}

type TypedSide = Side & { readonly values: TypedArray };

function isTyped(side: Side): side is TypedSide {
  return isTypedArray(side.values);
}

/**
 * Floats stay floats only if both sides have them. Otherwise the shared type is an integer type of one of the sides, and
 * the shared unit is the coarser one. Whatever does not convert exactly can then have no equal.
 */
function codeNumbers(
  scratch: Scratch,
  sides: readonly [TypedSide, TypedSide],
  codes: Ptr<"u32">,
  random: Random,
): number {
  const rows = rowsOf(sides);
  const sources = sides.map(({ values }) =>
    !isBigIntArray(values) ? FLOAT : isSignedArray(values) ? SIGNED : UNSIGNED,
  );
  const isFloat = sides.every(({ values }) => isFloatArray(values));
  const target = isFloat ? FLOAT : sources.includes(UNSIGNED) ? UNSIGNED : SIGNED;
  const units = sides.map(({ unit }) => (unit ? NANOSECONDS[unit] : 1));
  const words = scratch.u64.reserve(rows);
  const marks = markNulls(scratch, sides);

  sides.forEach(({ values, rows: length }, index) => {
    const start = index * sides[0].rows;
    const own = scratch.u64.from(words, start);
    if (isBigIntArray(values)) scratch.writeBytes(own, values, 0, length);
    else scratch.f64.view(reinterpret(own), length).set(values.subarray(0, length));
    const source = sources[index];
    const divisor = BigInt(Math.max(...units) / units[index]);
    if (source === target && divisor === 1n) return;
    const conversion = scratch.place(Conversion, { source, target, divisor, misfit: MARK.misfits[index] });
    groupKernels(scratch).convertWords(conversion, own, scratch.u8.from(marks, start), length);
  });
  if (isFloat) keyKernels(scratch).canonicalizeFloat64(reinterpret(words), rows);

  const count = codeWords(scratch, words, { rows, random, codes });
  const isMarked = groupKernels(scratch).hasMarks(marks, rows);
  return isMarked ? applyMarks(scratch, { codes, rows, count }, marks) : count;
}
