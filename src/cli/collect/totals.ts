// The sums, means and extremes of `group`.

import { parseAmount } from "../amounts";
import type { Options, Total } from "../arguments/options";
import { labelColumn, nameOf } from "../columns";
import { counted, Failure, quote } from "../failure";
import { reduceGroups, type Groups } from "../library";
import { parseMoment, type Moment } from "../moments";
import { isNumber } from "../numbers";
import { Decimal, narrow, numberOf, toText } from "../cells";
import type { Row, Sheet } from "../read/sheet";
import { filledCells, isMissing } from "../read/sample";
import { NumberList } from "../store/number-list";
import { say } from "../terminal";
import type { Column } from "../write/table";
import { DecimalReader } from "./decimals";
import { NamedColumns } from "./named-columns";
import { locateCell, type Collector, type Fault } from "./scan";
import { TimeColumn } from "./times";

/** A column of the result. A group without values has the sum 0, and null for the rest. */
export type TotalColumn = Column & { readonly of: (group: number) => unknown };

/** The values of a column that are not missing, with their groups. */
interface Values {
  readonly groups: Groups;
  readonly floats: Float64Array;
  /** The same values in units of `10 ** -places`, if all are whole in some such unit. */
  readonly exact?: { readonly units: BigInt64Array; readonly places: number };
}

/** Any decimal of up to 15 digits can be recovered from its float. */
const MAX_DIGITS = 15;
const INT64_LIMIT = 2 ** 63;

const DATE_LIKE = /^\s*\d{1,4}([-/.])\w{1,3}\1\d{1,4}\b/;

/** Reads the columns that `--sum`, `--mean`, `--min` and `--max` name. */
export class TotalCollector implements Collector {
  private readonly named: NamedColumns[];
  private readonly decimals: DecimalReader;
  /** Row by row, with NaN for a missing value or a time. */
  private readonly values = new NumberList();
  /** What each integer lost in becoming a float. The list stops after the last integer that lost anything. */
  private readonly remainders = new NumberList();
  /** For each column, its times, or null if it holds numbers. That is settled at its first value. */
  private readonly times: (TimeColumn | null | undefined)[] = [];
  /** The columns and moments of the row that is being read. */
  private readonly current: number[] = [];
  private readonly moments: (Moment | undefined)[] = [];
  private line = 0;
  private row = 0;
  private hasSkipped = false;

  constructor(
    private readonly sheet: Sheet,
    private readonly options: Options,
  ) {
    const firstUses = options.totals.filter(({ name }, at, all) => all.findIndex((use) => use.name === name) === at);
    this.named = firstUses.map(({ total, name }) => new NamedColumns(sheet, [name], `--${total}`));
    this.decimals = new DecimalReader(options.decimal, (column) => this.locate(column));
  }

  get columns(): number[] {
    return this.named.flatMap((named) => named.current());
  }

  add(cells: Row, line: number, row: number): Fault | void {
    const { named, current, moments } = this;
    // An amount that is merged over several rows is still one amount.
    const { merged } = cells;
    if (merged) cells = cells.map((cell, column) => (merged.includes(column) ? null : cell));
    this.line = line;
    this.row = row;
    const start = this.values.length;
    for (let part = 0; part < named.length; part++) {
      current[part] = named[part].current()[0];
      if (this.read(cells[current[part]], part)) continue;
      this.values.length = start;
      this.remainders.length = Math.min(this.remainders.length, start);
      this.decimals.discard(start);
      return this.refuse(cells[current[part]], part);
    }
    this.decimals.watch(cells, current);
    for (let part = 0; part < named.length; part++) {
      const moment = moments[part];
      if (moment) this.times[part]!.push(cells[current[part]], moment, start / named.length);
    }
  }

  /** The columns of the result, given the group of each row. */
  finish(groups: Groups): TotalColumn[] {
    const { sheet } = this;
    this.decimals.settle(this.values.view(), sheet.delimiter);
    if (this.hasSkipped) say("Warning: the skipped rows are missing from every count and total.");
    const parts = this.named.map((named, part) => {
      const [wanted] = named.wanted;
      const name = sheet.names.length === 0 ? wanted : nameOf(sheet.names, named.final()[0]);
      const times = this.times[part];
      if (times) this.noteMissing(part, groups.codes.length - times.length);
      return { wanted, name, column: named.current()[0], values: times ?? this.gather(part, groups) };
    });
    return this.options.totals.map(({ total, name: wanted }) => {
      const { name, column, values } = parts.find((part) => part.wanted === wanted)!;
      if (values instanceof TimeColumn) {
        return { name: `${name}_${total}`, sheet, column, of: values.extremes(groups, total as "min" | "max") };
      }
      const holds = total !== "mean" && values.exact?.places === 0 ? "integers" : "floats";
      return { name: `${name}_${total}`, holds, of: reduce(values, total, name) };
    });
  }

  /** Returns whether the cell is of its column's kind, or is missing. */
  private read(cell: unknown, part: number): boolean {
    if (this.times[part] === undefined && !isBlank(cell)) this.times[part] = this.openTimes(cell, part);
    if (!this.times[part]) return this.readNumber(cell, this.current[part]);
    this.values.push(NaN);
    this.moments[part] = parseMoment(cell);
    return this.moments[part] !== undefined || isBlank(cell) || cell === "NaT";
  }

  private readNumber(cell: unknown, column: number): boolean {
    const slot = this.values.length;
    let value = typeof cell === "string" ? this.decimals.read(cell, slot, column) : numberOf(cell);
    if (!Number.isFinite(value) && !isBlank(cell)) {
      if (typeof cell === "string") value = this.decimals.readAmount(cell, slot, column);
      if (!Number.isFinite(value)) return false;
    }
    this.values.push(value);
    if (!(Math.abs(value) > Number.MAX_SAFE_INTEGER) || typeof cell === "number") return true;
    const remainder = remainderOf(toText(cell), value);
    if (remainder === 0) return true;
    while (this.remainders.length < slot) this.remainders.push(0);
    this.remainders.push(remainder);
    return true;
  }

  /** A column holds times if its first rows have more of those than numbers, so that a stray cell does not decide. */
  private openTimes(first: unknown, part: number): TimeColumn | null {
    const column = this.current[part];
    const sample = filledCells(this.sheet, column);
    const cells = sample.length > 0 ? sample : [first];
    const times = cells.filter(parseMoment);
    const numbers = cells.filter((cell) => isNumber(cell) || (typeof cell === "string" && parseAmount(cell)));
    if (times.length <= numbers.length) return null;
    const [wanted] = this.named[part].wanted;
    const use = this.options.totals.find(({ name, total }) => name === wanted && total !== "min" && total !== "max");
    if (!use) return new TimeColumn(this.sheet, () => this.locate(column));
    throw new Failure(
      `--${use.total} needs numbers, but column ${labelColumn(this.sheet.names, column)} holds dates or times, such as ${quote(toText(times[0]))}. --min and --max give the earliest and the latest.`,
    );
  }

  /** The advice does not name `--skip-invalid`, since a total without some of its rows is a wrong one. */
  private refuse(cell: unknown, part: number): Fault {
    const text = toText(cell);
    const kind = this.times[part] ? "a date or time in ISO 8601" : "a finite number";
    const cause = `${this.locate(this.current[part])}: ${quote(text)} is not ${kind}.`;
    let advice = "Correct it, or empty the cell if it has no value";
    if (DATE_LIKE.test(text)) advice = "--min and --max take columns of dates such as 2024-01-31 or 2024-01-31T17:30";
    else if (!this.times[part] && this.options.decimal && isNumber(parseAmount(text)?.number)) {
      advice = "Its decimal mark is not the one that --decimal gives. Correct the one or the other";
    }
    if (!this.options.skipInvalid) throw new Failure(`${cause} ${advice}.`);
    this.hasSkipped = true;
    return { cause, advice };
  }

  private locate(column: number): string {
    return locateCell(this.sheet, this.line, this.row, column);
  }

  private label(part: number): string {
    return labelColumn(this.sheet.names, this.named[part].current()[0]);
  }

  private noteMissing(part: number, rows: number): void {
    if (rows > 0)
      say(`Column ${this.label(part)} has no value in ${counted(rows, "row")}, which its totals leave out.`);
  }

  private gather(part: number, { codes: allCodes, count }: Groups): Values {
    const { values, remainders, named } = this;
    const filledRows = new Uint32Array(allCodes.length);
    let filled = 0;
    for (let row = 0; row < allCodes.length; row++) {
      if (!Number.isNaN(values.at(row * named.length + part))) filledRows[filled++] = row;
    }
    const rows = filledRows.subarray(0, filled);
    const slotOf = (at: number) => rows[at] * named.length + part;
    const floats = new Float64Array(filled).map((_, at) => values.at(slotOf(at)));
    const remainderAt = (at: number) => (slotOf(at) < remainders.length ? remainders.at(slotOf(at)) : 0);
    const groups = { codes: rows.map((row) => allCodes[row]), count };

    const label = this.label(part);
    this.noteMissing(part, allCodes.length - filled);
    const places = placesOf(floats);
    const units = places === undefined ? undefined : toUnits(floats, 10 ** places, remainderAt);
    if (units) return { groups, floats, exact: { units, places: places! } };
    const isRounded = floats.some((_, at) => remainderAt(at) !== 0);
    if (isRounded) say(`Long integers in column ${label} are rounded, as not all of its values are 64-bit integers.`);
    return { groups, floats };
  }
}

function isBlank(cell: unknown): boolean {
  return isMissing(cell) || Number.isNaN(cell);
}

/** What a long integer lost in becoming `value`. It is 0 for text that spells no integer in full. */
function remainderOf(text: string, value: number): number {
  const digits = text.replace(/[.,]0{0,2}\D*$|\.0+\D*$/, "").replace(/\D/g, "");
  if (digits === "" || Number(digits) !== Math.abs(value)) return 0;
  return Math.sign(value) * Number(BigInt(digits) - BigInt(Math.abs(value)));
}

/** The fewest decimal places that hold every value, unless the values would then not add up exactly in 64 bits. */
function placesOf(values: Float64Array): number | undefined {
  let [places, scale, largest] = [0, 1, 0];
  for (const value of values) {
    largest = Math.max(largest, Math.abs(value));
    for (; Math.round(value * scale) / scale !== value; scale *= 10) if (++places > MAX_DIGITS) return undefined;
  }
  if (places === 0) return 0;
  return largest * scale < Math.min(10 ** MAX_DIGITS, INT64_LIMIT / values.length) ? places : undefined;
}

/** The values as whole numbers of `1 / scale`, if each fits in 64 bits. */
function toUnits(floats: Float64Array, scale: number, remainderAt: (at: number) => number): BigInt64Array | undefined {
  const units = new BigInt64Array(floats.length);
  for (let at = 0; at < floats.length; at++) {
    const exact = BigInt(Math.round(floats[at] * scale)) + BigInt(remainderAt(at));
    if (BigInt.asIntN(64, exact) !== exact) return undefined;
    units[at] = exact;
  }
  return units;
}

function reduce({ groups, floats, exact }: Values, total: Total, name: string): TotalColumn["of"] {
  if (total === "min" || total === "max") {
    const rows = reduceGroups(groups, exact?.units ?? floats, `arg${total}`);
    const values = exact?.places === 0 ? exact.units : floats;
    return (group) => (rows[group] < 0 ? null : narrow(values[rows[group]]));
  }
  if (total === "mean" && !exact?.places) {
    const means = reduceGroups(groups, exact?.units ?? floats, "mean");
    return (group) => (Number.isNaN(means[group]) ? null : means[group]);
  }
  if (!exact) {
    const sums = reduceGroups(groups, floats, "sum");
    return (group) => sums[group];
  }
  const sums = sumExactly(groups, exact.units, name);
  if (exact.places === 0) return (group) => narrow(sums[group]);
  if (total === "sum") return (group) => numberOf(new Decimal(sums[group], exact.places));
  const counts = reduceGroups(groups, floats, "count");
  return (group) => (counts[group] === 0 ? null : Number(sums[group]) / (counts[group] * 10 ** exact.places));
}

function sumExactly(groups: Groups, units: BigInt64Array, name: string): BigInt64Array {
  try {
    return reduceGroups(groups, units, "sum");
  } catch (error) {
    if ((error as { code?: string }).code !== "ERR_INEXACT") throw error;
    throw new Failure(`A sum of ${quote(name)} does not fit a 64-bit integer. Give the values in a larger unit.`);
  }
}
