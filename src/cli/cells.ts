// The values that a cell can hold, and how each is spelled. A cell of text is a string. A typed cell may also be null,
// a boolean, a number, a bigint, bytes in a Uint8Array, one of the classes here, or an array or plain object of cells.

import { Failure } from "./failure";

/** A JSON object, or a struct. */
export type Fields = Record<string, unknown>;

/** Stands in the coordinate cells of a feature that is no point. */
export class Shape {
  constructor(readonly type: string) {}
}

/** A value that JavaScript has no exact type for, such as a time in nanoseconds. `String` gives its exact text. */
export class Scalar<Stored = unknown> {
  constructor(
    /** The value as Parquet stores it. */
    readonly stored: Stored,
    private readonly spell: (stored: Stored) => string,
  ) {}

  toString(): string {
    return this.spell(this.stored);
  }
}

/** The number `unscaled / 10 ** scale`. `String` gives all of its digits, and `Number` the nearest float. */
export class Decimal {
  constructor(
    readonly unscaled: bigint,
    readonly scale: number,
  ) {}

  toString(): string {
    const { unscaled, scale } = this;
    if (scale === 0) return String(unscaled);
    const digits = String(unscaled < 0n ? -unscaled : unscaled).padStart(scale + 1, "0");
    return `${unscaled < 0n ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
  }
}

/** A JSON number that a float would spell in another way, such as 1.50, or with other digits. */
export class Numeral {
  constructor(
    readonly text: string,
    readonly value: number | bigint,
  ) {}

  /** Whether `value` has every digit of the text. */
  get isExact(): boolean {
    const digitsOf = (text: string) => /[1-9](\d*[1-9])?/.exec(text.replace(/\.|e.*/gi, ""))?.[0];
    return digitsOf(this.text) === digitsOf(String(this.value));
  }

  toString(): string {
    return this.text;
  }
}

/** Far more than real data has, and far less than would overflow the stack. */
const MAX_LITERAL_DEPTH = 500;

/** The value of a typed cell that is a number of any kind, or else NaN. */
export function numberOf(cell: unknown): number {
  if (typeof cell === "number") return cell;
  if (cell instanceof Numeral) return Number(cell.value);
  return typeof cell === "bigint" || cell instanceof Decimal ? Number(cell) : NaN;
}

/** An integer as a number, unless that would round it. */
export function narrow(value: number | bigint): number | bigint {
  const number = Number(value);
  return Number.isSafeInteger(number) ? number : value;
}

/** A cell as JSON, with long numbers in full. A missing field is null, and what JSON has no type for is a string. */
export function toLiteral(cell: unknown, depth = 0): string {
  if (typeof cell === "bigint" || cell instanceof Decimal) return String(cell);
  if (cell instanceof Numeral) return cell.isExact ? toLiteral(cell.value) : cell.text;
  if (cell === Infinity || cell === -Infinity) return `${Math.sign(cell)}e999`;
  if (cell instanceof Shape) return "null";
  checkDepth(depth);
  if (Array.isArray(cell)) return `[${cell.map((item) => toLiteral(item, depth + 1)).join(",")}]`;
  if (!isFields(cell)) return JSON.stringify(asString(cell) ?? cell ?? null);
  const fields = Object.keys(cell).sort();
  return `{${fields.map((key) => `${JSON.stringify(key)}:${toLiteral(cell[key], depth + 1)}`).join(",")}}`;
}

/** Refuses to spell a value that is nested too deep. */
export function checkDepth(depth: number): void {
  if (depth > MAX_LITERAL_DEPTH) throw new Failure(`A JSON value is nested over ${MAX_LITERAL_DEPTH} deep.`);
}

/** A value as a name or a message shows it. `String` would fail on an object with a field called "toString". */
export function toText(value: unknown): string {
  return asString(value) ?? toLiteral(value);
}

/** The text of a cell that JSON can hold only as a string. Bytes are in hexadecimal. */
function asString(cell: unknown): string | undefined {
  if (typeof cell === "string") return cell;
  if (cell instanceof Uint8Array) return Buffer.from(cell.buffer, cell.byteOffset, cell.length).toString("hex");
  return cell instanceof Scalar || Number.isNaN(cell) ? String(cell) : undefined;
}

/** Whether a value is a JSON object or a struct. */
export function isFields(value: unknown): value is Fields {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return false;
  return !(
    value instanceof Scalar ||
    value instanceof Decimal ||
    value instanceof Numeral ||
    value instanceof Uint8Array
  );
}
