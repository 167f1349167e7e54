// Matches the keys of two tables. The right rows are coded first, so their keys get the lowest codes, and a left row has
// a match exactly when its code is one of those.

import { groupKernels, Matches } from "../../build/groups";
import { keyKernels } from "../../build/keys";
import { describe, rangeError, typeError } from "../errors";
import { isPresent, type Fresh } from "../input/arrays";
import { layoutBeside, type AnyRecord, type Layout, type SharedFields } from "../input/layout";
import { checkWholeNumber, readFlag, readOptions } from "../input/options";
import { formOf, type Table } from "../input/table";
import { codeRecordsOrRead } from "../keys/code-records";
import type { Coding } from "../keys/coding";
import { listByCode } from "../keys/counting-sort";
import { KEY_OPTIONS, type KeyOptions } from "../keys/grouping";
import { MAX_KEYS, readKeys, surveyKeys, type Key, type KeyInput } from "../keys/read";
import { randomFor, type Random } from "../random";
import { NULL, reinterpret, type Ptr } from "../wasm/pointer";
import { withScratch, type Scratch } from "../wasm/scratch";
import { codeSides } from "./code-sides";
import { componentsOf, type Sides } from "./side";

/** Options of {@link join}. */
export interface JoinOptions<Left = AnyRecord, Right = AnyRecord> extends KeyOptions<Left> {
  /** The fields of the right side, if they are not `fields`. */
  rightFields?: Layout<Right>["fields"];
  /** Under `"left"`, a left row with no match is listed too. The default is `"inner"`. */
  how?: "inner" | "left";
  /** If false, a key with a null or undefined in it matches nothing, as in SQL. The default is true. */
  matchNulls?: boolean;
  /** A result with more rows is refused before it is made. The default is 2^27, and no value raises it past 2^28. */
  maxRows?: number;
}

/** Options of {@link isIn}. */
export interface IsInOptions<Row = AnyRecord, Member = AnyRecord> extends KeyOptions<Row> {
  /** The fields of the set, if they are not `fields`. */
  setFields?: Layout<Member>["fields"];
  /** If false, a key with a null or undefined in it matches nothing, as in SQL. The default is true. */
  matchNulls?: boolean;
}

/** Infers the names of the `Given` options. Without the one that names its `Own` fields, the second side has `fields`. */
type SecondFields<Second, Given extends string, Own> = { [Name in Given]?: unknown } & (Own extends Given
  ? unknown
  : SharedFields<Second>);

/** The matches of a join. Row `left[k]` of the left side has the key of row `right[k]` of the right side. */
export interface JoinedRows {
  left: Fresh<Uint32Array>;
  /** -1 for a left row with no match. */
  right: Fresh<Int32Array>;
}

export const JOIN_OPTIONS = [...KEY_OPTIONS, "rightFields", "how", "matchNulls", "maxRows"] as const;
export const IS_IN_OPTIONS = [...KEY_OPTIONS, "setFields", "matchNulls"] as const;

/** A join on distinct right keys is never longer than its left side, so the default lets every such join through. */
const DEFAULT_MAX_ROWS = MAX_KEYS;

/** The result takes 2 GiB of scratch memory. */
const MAX_JOINED_ROWS = 2 ** 28;

/** The keys of one side, with the argument that an error speaks of. */
interface Operand {
  readonly name: string;
  readonly rows: number;
  /** A key for each row or, if a trie has numbered the rows, for each of its codes. */
  readonly table: Table;
  readonly trieCodes?: Uint32Array;
}

/**
 * Lists every pair of rows with equal keys, sorted by left row and then by right row. Keys are equal as in `factorize`,
 * except that numbers and bigints match by exact value, and Dates and Arrow dates and timestamps by instant.
 */
export function join<Left = AnyRecord, Right = AnyRecord, Given extends keyof JoinOptions = keyof JoinOptions>(
  left: KeyInput<Left>,
  right: KeyInput<Right>,
  options?: JoinOptions<Left, Right> & SecondFields<Right, Given, "rightFields">,
): JoinedRows {
  const settings = readOptions<JoinOptions>("join", options, JOIN_OPTIONS);
  const { how = "inner", maxRows = DEFAULT_MAX_ROWS } = settings;
  if (how !== "inner" && how !== "left") {
    throw typeError("ERR_OPTION", `how must be "inner" or "left", not ${describe(how)}. For "right", swap the sides.`);
  }
  if (maxRows !== Infinity) checkWholeNumber("maxRows", maxRows, 0);
  const matchNulls = readFlag("matchNulls", settings.matchNulls, true);
  const [probe, build] = readOperands({ left, right }, settings, settings.rightFields);
  const random = randomFor(settings.seed);

  return withScratch((scratch) => {
    const { leftCodes, right: coding } = codeOperands(scratch, probe, build, matchNulls, random);
    const lists = coding.count < coding.rows ? listByCode(scratch, coding) : undefined;
    const matches = scratch.place(Matches, {
      codes: leftCodes,
      rows: probe.rows,
      rightKeys: coding.count,
      offsets: lists ? scratch.u32.reserveCopy(lists.offsets) : NULL,
      order: lists ? lists.order : NULL,
      keepsUnmatched: how === "left",
    });
    const rows = groupKernels(scratch).countMatches(matches);
    checkJoinedRows(rows, maxRows);
    const leftRows = scratch.u32.reserve(rows);
    const rightRows = scratch.u32.reserve(rows);
    groupKernels(scratch).listJoinedRows(matches, leftRows, rightRows);
    return { left: scratch.u32.read(leftRows, rows), right: scratch.i32.read(reinterpret(rightRows), rows) };
  });
}

/** For each row, 1 if its key is among those of `set`, and otherwise 0. Keys are equal as in {@link join}. */
export function isIn<Row = AnyRecord, Member = AnyRecord, Given extends keyof IsInOptions = keyof IsInOptions>(
  keys: KeyInput<Row>,
  set: KeyInput<Member> | ReadonlySet<Key>,
  options?: IsInOptions<Row, Member> & SecondFields<Member, Given, "setFields">,
): Fresh<Uint8Array> {
  const settings = readOptions<IsInOptions>("isIn", options, IS_IN_OPTIONS);
  const matchNulls = readFlag("matchNulls", settings.matchNulls, true);
  const [probe, build] = readOperands({ keys, set: set instanceof Set ? [...set] : set }, settings, settings.setFields);
  const random = randomFor(settings.seed);
  return withScratch((scratch) => {
    const { leftCodes, right } = codeOperands(scratch, probe, build, matchNulls, random);
    const flags = scratch.u8.reserve(probe.rows);
    groupKernels(scratch).flagCodesBelow(leftCodes, probe.rows, right.count, flags);
    return scratch.u8.read(flags, probe.rows);
  });
}

/** Reads a call's two arguments, given by name. Each takes the options that suit its form. */
function readOperands(inputs: Record<string, unknown>, layout: Layout, secondFields: Layout["fields"]): Operand[] {
  const forms = Object.values(inputs).map(formOf);
  return Object.entries(inputs).map(([name, input], index) => {
    const shared = layoutBeside(layout, forms[index], forms[1 - index]);
    const own = secondFields === undefined ? shared : { ...shared, fields: [layout.fields, secondFields][index] };
    return readOperand(input, own, name);
  });
}

function readOperand(input: unknown, layout: Layout, name: string): Operand {
  const survey = surveyKeys(input, layout, name);
  const { rows, dimensions } = survey;
  const found = codeRecordsOrRead(survey);
  if (!("codes" in found)) return { name, rows, table: found };
  return { name, rows, table: readKeys(found.keys, { dimensions }), trieCodes: found.codes };
}

function codeOperands(
  scratch: Scratch,
  left: Operand,
  right: Operand,
  matchNulls: boolean,
  random: Random,
): { leftCodes: Ptr<"u32">; right: Coding } {
  const codes = codeRightThenLeft(scratch, left, right, random);
  const count = groupKernels(scratch).countLeadingGroups(codes, right.rows);
  const leftCodes = scratch.u32.from(codes, right.rows);
  // A key with a null can only equal another such key, so it is enough to take those of one side out.
  if (!matchNulls) labelNullKeys(left, scratch.u32.view(leftCodes, left.rows), count);
  return { leftCodes, right: { codes, rows: right.rows, count } };
}

/** Gives the `label` to each row whose key has a null or undefined in it. */
function labelNullKeys({ table, trieCodes }: Operand, codes: Uint32Array, label: number): void {
  for (const { values, nulls } of table.parts) {
    const list = Array.isArray(values) ? values : undefined;
    if (!nulls && !list) continue;
    for (let row = 0; row < codes.length; row++) {
      const key = trieCodes ? trieCodes[row] : row;
      if (nulls?.[key] || (list && !isPresent(list[key]))) codes[row] = label;
    }
  }
}

function codeRightThenLeft(scratch: Scratch, left: Operand, right: Operand, random: Random): Ptr<"u32"> {
  const rows = left.rows + right.rows;
  if (rows > MAX_KEYS) {
    throw rangeError(
      "ERR_TOO_LARGE",
      `${left.name} and ${right.name} have ${rows} rows together, and the limit is ${MAX_KEYS}. Split ${left.name}.`,
    );
  }
  // An empty side matches nothing, and an empty array does not even say how wide its keys are.
  if (left.rows === 0 || right.rows === 0) {
    const codes = scratch.u32.reserve(rows);
    keyKernels(scratch).fillWithIndices(codes, rows);
    return codes;
  }
  if (left.table.dimensions !== right.table.dimensions) {
    throw rangeError(
      "ERR_INPUT_SHAPE",
      `A key of ${left.name} has width ${left.table.dimensions}, but one of ${right.name} has width ${right.table.dimensions}. Pass as many columns on each side.`,
    );
  }
  const ofLeft = componentsOf(left.table, left.name);
  const components = componentsOf(right.table, right.name).map((side, axis): Sides => [side, ofLeft[axis]]);
  const ofKeys = codeSides(scratch, components, random).codes;
  if (!left.trieCodes && !right.trieCodes) return ofKeys;

  const codes = scratch.u32.reserve(rows);
  writeRowCodes(scratch, right, ofKeys, codes);
  writeRowCodes(scratch, left, scratch.u32.from(ofKeys, right.table.rows), scratch.u32.from(codes, right.rows));
  return codes;
}

/** Gives each row the code of its key. A trie lists its keys by first appearance, so the codes stay in that order. */
function writeRowCodes(scratch: Scratch, { rows, trieCodes }: Operand, ofKeys: Ptr<"u32">, target: Ptr<"u32">): void {
  if (!trieCodes) return scratch.u32.copy(target, ofKeys, rows);
  scratch.u32.write(target, trieCodes, 0, rows);
  keyKernels(scratch).gather32(ofKeys, target, rows, target);
}

function checkJoinedRows(rows: number, maxRows: number): void {
  if (rows <= Math.min(maxRows, MAX_JOINED_ROWS)) return;
  const [limit, cure] =
    rows > MAX_JOINED_ROWS
      ? [`the limit is ${Math.min(maxRows, MAX_JOINED_ROWS)}`, "split left"]
      : [`maxRows is ${maxRows}`, "raise maxRows"];
  throw rangeError(
    "ERR_TOO_MANY_PAIRS",
    `The join has ${rows} rows, and ${limit}. A key that repeats on both sides, null included, gives every pairing. Drop the repeats, or ${cure}.`,
  );
}
