// Rows that are needed later, in any order. Only the latest stay in memory, and the rest go to a temporary file.

import { limits } from "../limits";
import { Decimal, Scalar, type Fields } from "../cells";
import { memberNamesOf, orderedFields } from "../read/json/tokens";
import { fromVerbatim, toVerbatim } from "../read/json/values";
import { isJson, type Row, type Sheet } from "../read/sheet";
import { NumberList } from "./number-list";
import { Spool } from "../spool";
import { MAX_UNIT_BYTES } from "./text-column";

/** Goes before each cell of a row of plain text. Such a row is quicker to split than JSON is to parse. */
const SEPARATOR = "\0";

/** A list of texts, which must be well-formed Unicode, as any JSON is. */
export class TextStore {
  private readonly offsets = new NumberList();
  /** The latest texts. The buffer is large, but the system gives memory only to the part that is written. */
  private latest = Buffer.allocUnsafeSlow(limits.heldBytes);
  private latestBytes = 0;
  private spool: Spool | undefined;
  private spooledBytes = 0;

  constructor() {
    this.offsets.push(0);
  }

  /** Returns the index of the text. */
  push(text: string): number {
    const room = MAX_UNIT_BYTES * text.length;
    if (this.latestBytes + room > this.latest.length) this.spill();
    if (room > this.latest.length) this.latest = Buffer.allocUnsafeSlow(room);
    this.latestBytes += this.latest.write(text, this.latestBytes);
    this.offsets.push(this.spooledBytes + this.latestBytes);
    return this.offsets.length - 2;
  }

  get(index: number): string {
    const [start, end] = [this.offsets.at(index), this.offsets.at(index + 1)];
    if (start < this.spooledBytes) return this.spool!.readAt(start, end - start).toString();
    return this.latest.toString("utf8", start - this.spooledBytes, end - this.spooledBytes);
  }

  private spill(): void {
    (this.spool ??= new Spool()).append(this.latest.subarray(0, this.latestBytes));
    this.spooledBytes += this.latestBytes;
    this.latestBytes = 0;
  }
}

/** A list of rows, whose cells come back with the types that they had. */
export class RowStore {
  private readonly texts = new TextStore();

  constructor(private readonly sheet: Sheet) {}

  push(cells: Row): void {
    // A JSON array has no holes, so the cells go by their positions. A missing field then stays apart from a null.
    if (isJson(this.sheet)) this.texts.push(toVerbatim(Object.fromEntries(cells.entries())));
    else if (isJoinable(cells)) this.texts.push(SEPARATOR + cells.join(SEPARATOR));
    else this.texts.push(JSON.stringify(cells.map(pack)));
  }

  get(index: number): Row {
    const text = this.texts.get(index);
    if (text[0] === SEPARATOR) return text.slice(1).split(SEPARATOR);
    return isJson(this.sheet) ? Object.assign([], fromVerbatim(text)) : JSON.parse(text).map(unpack);
  }
}

function isJoinable(cells: Row): boolean {
  return cells.length > 0 && cells.every((cell) => typeof cell === "string" && !cell.includes(SEPARATOR));
}

/** A cell that JSON would change becomes an array, which starts with the name of its kind. */
function pack(cell: unknown): unknown {
  if (typeof cell === "string" || typeof cell === "boolean") return cell;
  if (cell === null || cell === undefined) return null;
  if (Object.is(cell, -0)) return ["number", "-0"];
  if (typeof cell === "number") return Number.isFinite(cell) ? cell : ["number", String(cell)];
  if (typeof cell === "bigint") return ["bigint", String(cell)];
  if (cell instanceof Uint8Array) return ["bytes", Buffer.from(cell).toString("base64")];
  if (cell instanceof Decimal) return ["decimal", String(cell.unscaled), cell.scale];
  if (cell instanceof Scalar) return ["scalar", pack(cell.stored), String(cell)];
  if (Array.isArray(cell)) return ["list", cell.map(pack)];
  return ["fields", memberNamesOf(cell as Fields).map((key) => pack([key, (cell as Fields)[key]]))];
}

const UNPACKERS = {
  number: Number,
  bigint: BigInt,
  bytes: (base64: string) => Buffer.from(base64, "base64"),
  decimal: (unscaled: string, scale: number) => new Decimal(BigInt(unscaled), scale),
  scalar: (stored: unknown, text: string) => new Scalar(unpack(stored), () => text),
  list: (items: unknown[]) => items.map(unpack),
  fields: (entries: unknown[]) => orderedFields(entries.map(unpack) as [string, unknown][]),
};

function unpack(packed: unknown): unknown {
  if (!Array.isArray(packed)) return packed;
  const [kind, ...parts] = packed;
  return Reflect.apply(UNPACKERS[kind as keyof typeof UNPACKERS], undefined, parts);
}
