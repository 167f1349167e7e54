// Parquet's types, and the cells that their stored values become. Arrow's types are mapped to these.

import type { LogicalType, SchemaElement, SchemaTree, TimeUnit } from "hyparquet";
import { checkScale } from "../../limits";
import { Decimal, narrow, Scalar } from "../../cells";
import { spellDate, spellTime, spellTimestamp } from "../times";
import { systemOf } from "../geoparquet";
import { spellGeometry } from "./wkb";
import type { ColumnType, TypeElement } from "../sheet";

/** Makes a cell of a value that is not null. */
export type ToCell = (stored: any) => unknown;

/** The digits of a second's fraction. */
const DIGITS: Record<TimeUnit, number> = { MILLIS: 3, MICROS: 6, NANOS: 9 };

/** The Julian day of 1970-01-01, and the length of a day. */
const [JULIAN_1970, DAY_NANOS] = [2_440_588, 86_400_000_000_000n];

/** Text that is not UTF-8 is damage, and a byte order mark in a value is part of it. */
const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** What the values of an element mean. Old writers state only a converted type. */
export function logicalTypeOf(element: SchemaElement): LogicalType | undefined {
  const { logical_type: logical, converted_type: converted = "", precision = 0, scale = 0 } = element;
  if (logical) return logical;
  const [kind, detail] = converted.split("_");
  switch (kind) {
    case "UTF8":
      return { type: "STRING" };
    case "DECIMAL":
      return { type: kind, precision, scale };
    case "TIME":
    case "TIMESTAMP":
      return { type: kind, unit: detail as TimeUnit, isAdjustedToUTC: true };
    case "INT":
    case "UINT":
      return { type: "INTEGER", bitWidth: Number(detail), isSigned: kind === "INT" };
    default:
      return converted ? ({ type: kind } as LogicalType) : undefined;
  }
}

/** How the stored values of a leaf become cells. */
export function cellMaker(element: TypeElement): ToCell {
  const logical = logicalTypeOf(element);
  if (element.type === "INT96") return scalars(spellInt96);
  const system = systemOf(element);
  if (system) return geometries(system.id);
  switch (logical?.type) {
    case "STRING":
    case "ENUM":
    case "JSON":
      return (bytes) => utf8.decode(bytes);
    case "DECIMAL":
      checkScale(logical.scale);
      return (stored) =>
        new Decimal(stored instanceof Uint8Array ? fromBigEndian(stored) : BigInt(stored), logical.scale);
    case "DATE":
      return scalars(spellDate);
    case "TIME":
      return scalars((ticks: number | bigint) => spellTime(BigInt(ticks), DIGITS[logical.unit]));
    case "TIMESTAMP":
      return scalars((ticks: bigint) => spellTimestamp(ticks, DIGITS[logical.unit], logical.isAdjustedToUTC));
    case "UUID":
      return scalars(spellUuid);
    case "FLOAT16":
      return fromFloat16;
    case "INTEGER":
      if (logical.isSigned) break;
      return element.type === "INT64" ? (stored) => narrow(BigInt.asUintN(64, stored)) : (stored) => stored >>> 0;
  }
  return element.type === "INT64" ? narrow : (stored) => stored;
}

/**
 * Whether a group only wraps its one child, so that its cell is that child's cell. A list has two such layers around
 * each item, or one in old files, and a map has one around its entries.
 */
export function isWrapper({ element, children }: SchemaTree, parent?: SchemaTree): boolean {
  if (children.length !== 1) return false;
  const kind = logicalTypeOf(element)?.type;
  if (kind === "LIST" || kind === "MAP") return children[0].element.repetition_type === "REPEATED";
  if (!parent || element.repetition_type !== "REPEATED" || logicalTypeOf(parent.element)?.type !== "LIST") return false;
  return element.name !== "array" && !element.name.endsWith("_tuple");
}

/** How the values of a leaf are encoded. The libraries mishandle INT96, which is encoded just as 12 bytes are. */
export function encodedTypeOf({ type, type_length }: SchemaElement): Pick<SchemaElement, "type" | "type_length"> {
  return type === "INT96" ? { type: "FIXED_LEN_BYTE_ARRAY", type_length: 12 } : { type, type_length };
}

/** A node and those below it, depth first. */
export function elementsOf({ element, children }: SchemaTree): ColumnType {
  return [element, ...children.flatMap(elementsOf)];
}

function scalars<Stored>(spell: (stored: Stored) => string): ToCell {
  return (stored) => new Scalar(stored, spell);
}

function geometries(systemId = ""): ToCell {
  const srid = /^EPSG:(\d+)$/.exec(systemId)?.[1];
  return scalars((bytes: Uint8Array) => spellGeometry(bytes, srid));
}

function fromBigEndian(bytes: Uint8Array): bigint {
  const unsigned = bytes.reduce((value, byte) => (value << 8n) | BigInt(byte), 0n);
  return BigInt.asIntN(8 * bytes.length, unsigned);
}

function fromFloat16([low, high]: Uint8Array): number {
  const [sign, exponent, fraction] = [high >> 7 ? -1 : 1, (high >> 2) & 31, (((high & 3) << 8) | low) / 1024];
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return sign * (exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15));
}

/** The nanoseconds into a day, and then its Julian number. */
function spellInt96(bytes: Uint8Array): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const nanos = BigInt(view.getInt32(8, true) - JULIAN_1970) * DAY_NANOS + view.getBigInt64(0, true);
  // Spark counts microseconds from the first Julian day in 64 bits, which wrap round for the last years of its range.
  const span = 1000n << 64n;
  return spellTimestamp(nanos < -span / 2n ? nanos + span : nanos, DIGITS.NANOS, false);
}

function spellUuid(bytes: Uint8Array): string {
  const hex = Buffer.from(bytes).toString("hex");
  return hex.replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}
