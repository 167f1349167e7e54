// Converts an index to and from bytes, laid out as docs/formats/point-index.md says. They hold the points and not the
// tree, so the tree is free to change between releases, and forged bytes can be no worse than bad input to `build`.

import { neighborKernels } from "../../../build/neighbors";
import { typeError } from "../../errors";
import { allocate, typeOf, widenHalfFloats } from "../../input/arrays";
import { mayBeStrided, type Field, type Form } from "../../input/layout";
import { CHECKSUM_BYTES, damaged, MAGIC, padded, seal, unreadable, unseal } from "../../input/stored-bytes";
import type { StoredBytes, StoredForm } from "../../input/stored-bytes";
import type { TimeUnit } from "../../input/values";
import { randomFor } from "../../random";
import { withScratch } from "../../wasm/scratch";
import { checkPoints } from "../search/choose";
import { isNamedMetric, readPoints, type Metric, type PointOptions, type PointSet } from "../space/read";

/** The header's 32-bit words are the magic number, the version, the rows, and the lengths of the two sections. */
const HEADER_BYTES = 24;

const STORED: StoredForm = {
  owner: "PointIndex",
  version: 1,
  headerBytes: HEADER_BYTES,
  lengthOf: (bytes) => layOut(bytes).end,
  kernels: neighborKernels,
};

// The names below are stored, so none may ever be changed or dropped.
// prettier-ignore
const TYPES = { Int8Array, Uint8Array, Uint8ClampedArray, Int16Array, Uint16Array, Int32Array, Uint32Array, Float32Array, Float64Array, BigInt64Array, BigUint64Array };
const UNITS: readonly TimeUnit[] = ["days", "seconds", "milliseconds", "microseconds", "nanoseconds"];
const FORMS: readonly Form[] = ["records", "geojson", "flat", "empty", "other"];

/** All but the coordinates. It is stored as JSON, which writes null for an infinite length and for a function. */
interface Description {
  readonly parts: readonly { type: keyof typeof TYPES; width: number; unit?: TimeUnit }[];
  readonly metric?: Metric;
  readonly box?: readonly (number | null)[];
  readonly form: Form;
  readonly dimensions?: number;
  readonly fields?: readonly (string | null)[];
  readonly stride?: number;
  readonly offset?: number;
}

/** What an index is built from. */
interface Source {
  readonly set: PointSet;
  readonly options: PointOptions;
}

export function indexToBytes(set: PointSet, options: PointOptions): Uint8Array<ArrayBuffer> {
  const { metric, dimensions, fields, stride, offset } = options;
  const arrays = set.parts.map(({ values }) => widenHalfFloats(values));
  const description: Description = {
    parts: set.parts.map(({ width, unit }, i) => ({ type: typeOf(arrays[i]) as keyof typeof TYPES, width, unit })),
    metric: metric === Infinity ? "chebyshev" : metric,
    box: set.periods,
    form: set.form,
    dimensions,
    fields: fields?.map((field) => (typeof field === "string" ? field : null)),
    stride,
    offset,
  };
  const text = new TextEncoder().encode(JSON.stringify(description));
  const valueBytes = arrays.reduce((sum, values) => sum + padded(values.byteLength), 0);

  let at = HEADER_BYTES + padded(text.length);
  const bytes = allocate(Uint8Array, at + valueBytes + CHECKSUM_BYTES);
  new Uint32Array(bytes.buffer, 0, 5).set([MAGIC.PointIndex, STORED.version, set.rows, text.length, valueBytes]);
  bytes.set(text, HEADER_BYTES);
  for (const { buffer, byteOffset, byteLength } of arrays) {
    bytes.set(new Uint8Array(buffer, byteOffset, byteLength), at);
    at += padded(byteLength);
  }
  return seal(bytes, STORED.kernels);
}

/** The points and options of a stored index. They have passed every check that building makes. */
export function indexFromBytes(source: StoredBytes): Source {
  const bytes = unseal(source, STORED);
  const description = refusing("its description is not JSON", () => parseDescription(bytes));
  const { version, reserved, rows, values, valueBytes } = layOut(bytes);
  if (version !== STORED.version || reserved !== 0) throw damaged(STORED, "its header is impossible");
  if (!isSound(description)) throw damaged(STORED, "its description is impossible");
  const { parts, metric } = description;
  if (typeof metric === "string" && !isNamedMetric(metric)) {
    throw unreadable(STORED, "this release does not know its metric. Update semisort");
  }

  const sizes = parts.map(({ type, width }) => padded(rows * width * TYPES[type].BYTES_PER_ELEMENT));
  if (sizes.reduce((sum, size) => sum + size) !== valueBytes) throw damaged(STORED, "its parts do not fit together");
  let at = values;
  const columns = parts.map(({ type, width }, i) => {
    const column = new TYPES[type](bytes.buffer, at, rows * width);
    at += sizes[i];
    return column;
  });
  return refusing("no index can have its points", () => restore(description, columns));
}

function layOut({ buffer }: Uint8Array) {
  const [, version, rows, textBytes, valueBytes, reserved] = new Uint32Array(buffer, 0, HEADER_BYTES / 4);
  const values = HEADER_BYTES + padded(textBytes);
  return { version, rows, textBytes, valueBytes, reserved, values, end: values + padded(valueBytes) + CHECKSUM_BYTES };
}

function parseDescription(bytes: Uint8Array): Description {
  const text = bytes.subarray(HEADER_BYTES, HEADER_BYTES + layOut(bytes).textBytes);
  return Object(JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(text)));
}

/** Checks all that `readPoints` will not. */
function isSound({ parts, metric, box, form, dimensions, fields, stride, offset }: Description): boolean {
  if (!Array.isArray(parts) || parts.length === 0) return false;
  const isWhole = (value: unknown, least: number) => Number.isSafeInteger(value) && (value as number) >= least;
  const isSoundPart = ({ type, width, unit }: Description["parts"][number]) =>
    Object.keys(TYPES).includes(type) &&
    (parts.length === 1 ? isWhole(width, 1) : width === 1) &&
    (unit === undefined || UNITS.includes(unit));
  if (!parts.every((part) => isSoundPart(Object(part)))) return false;

  const axes = parts.length * parts[0].width;
  // A hash that was one string is stored as an axis for each byte.
  const givenAxes = metric === "hamming" && dimensions !== axes ? 1 : axes;
  const isName = (field: unknown) => field === null || typeof field === "string";
  return (
    FORMS.includes(form) &&
    (form !== "geojson" || metric !== undefined || fields !== undefined) &&
    ((stride ?? offset) === undefined || mayBeStrided(form)) &&
    (box === undefined || Array.isArray(box)) &&
    (dimensions === undefined || dimensions === givenAxes) &&
    (fields === undefined || (Array.isArray(fields) && fields.length > 0 && fields.every(isName))) &&
    (stride === undefined || isWhole(stride, givenAxes)) &&
    (offset === undefined || isWhole(offset, 0))
  );
}

/** Reads the points as `build` would, and gives them back what their arrays cannot tell. */
function restore(description: Description, columns: ArrayBufferView[]): Source {
  const { parts, metric, form, dimensions, stride, offset } = description;
  const box = description.box?.map((length) => length ?? Infinity);
  const input = columns.length === 1 ? columns[0] : { columns };
  const read = readPoints(input, "points", { metric, box, dimensions: parts.length * parts[0].width });
  const set = { ...read, form, parts: read.parts.map((part, i) => ({ ...part, unit: parts[i].unit })) };
  withScratch((scratch) => checkPoints(scratch, set, randomFor(undefined)));
  const fields = description.fields?.map((name, axis) => name ?? lostField(axis));
  return { set, options: { metric, box, dimensions, fields, stride, offset } };
}

/** Stands for a field that was a function. Only queries that are records ever call it. */
function lostField(axis: number): Field {
  return () => {
    throw typeError(
      "ERR_OPTION",
      `fields[${axis}] of this index was a function, which toBytes cannot store. Pass queryFields, or the queries as arrays.`,
    );
  };
}

/** Blames the bytes for whatever `read` throws, unless the fault is the runtime's. */
function refusing<Result>(fault: string, read: () => Result): Result {
  try {
    return read();
  } catch (cause) {
    const { code } = cause as { code?: string };
    throw code === "ERR_OUT_OF_MEMORY" || code === "ERR_WASM_UNAVAILABLE" ? cause : damaged(STORED, fault, { cause });
  }
}
