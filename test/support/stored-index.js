// Version 1 of a stored PointIndex, written from docs/formats/point-index.md, and forgeries that pass its checksum.

import { ok, strictEqual } from "node:assert";
import { PointIndex } from "../../src";
import { mended } from "./stored-format";

const pad = (bytes) => Buffer.concat([bytes, Buffer.alloc(-bytes.length & 7)]);

/** `arrays` has a typed array for each part. */
export function encodeIndex(rows, description, arrays) {
  const text = Buffer.from(JSON.stringify(description));
  const values = Buffer.concat(
    arrays.map(({ buffer, byteOffset, byteLength }) => pad(Buffer.from(buffer, byteOffset, byteLength))),
  );
  const words = Buffer.from(Uint32Array.of(1, rows, text.length, values.length, 0).buffer);
  return new Uint8Array(mended(Buffer.concat([Buffer.from("SSPI"), words, pad(text), values, Buffer.alloc(8)])));
}

export function decodeIndex(bytes) {
  const buffer = Buffer.from(bytes);
  const [rows, textBytes, valueBytes] = [8, 12, 16].map((at) => buffer.readUInt32LE(at));
  const description = JSON.parse(buffer.subarray(24, 24 + textBytes));
  return { rows, description, values: buffer.subarray(-8 - valueBytes, -8) };
}

const WORDS = [0, 1, 2, 7, 8, 2 ** 16, 2 ** 28, 2 ** 31, 2 ** 32 - 8, 2 ** 32 - 1];
const MEMBERS = ["parts", "metric", "box", "form", "dimensions", "fields", "stride", "offset"];
const VALUES = [
  [undefined, null, true, {}, [], [null], [[]], ["x"], [1], [0, 0], [0.5, 0.5], [1e-320, 1e308], [3, 3, 3]],
  [0, -1, 0.5, 1, 2, 3, 2 ** 31, 2 ** 53, 1e308],
  ["", "constructor", "haversine", "manhattan", "records", "geojson", "seconds"],
  ["Int8Array", "Float16Array", "Float32Array", "Float64Array", "BigInt64Array", "BigUint64Array"],
].flat();

/** Changes a word of the header, a few bytes anywhere, or a member of the description, and puts the checksum right. */
export function forge(bytes, random) {
  const copy = Buffer.from(bytes);
  const kind = random.below(4);
  if (kind === 0) copy.writeUInt32LE(random.pick(WORDS), 4 * random.below(6));
  if (kind === 1) {
    const at = random.below(copy.length - 8);
    copy.fill(random.pick([0, 0x7f, 0xff, random.below(256)]), at, at + 1 + random.below(8));
  }
  if (kind < 2) return mended(copy);
  const { rows, description, values } = decodeIndex(bytes);
  if (kind === 2) description[random.pick(MEMBERS)] = random.pick(VALUES);
  else random.pick(description.parts)[random.pick(["type", "width", "unit"])] = random.pick(VALUES);
  return encodeIndex(rows, description, [values]);
}

/** Returns whether the bytes opened. An index that opens must find all of its points, if it has any. */
export function expectRefusedOrWorking(bytes) {
  let index;
  try {
    index = PointIndex.fromBytes(bytes);
  } catch (error) {
    if (error.code === "ERR_STORED_BYTES") return false;
    throw error;
  }
  const { rows, description } = decodeIndex(index.toBytes());
  strictEqual(index.size, rows);
  ok(rows < bytes.length);
  if (rows === 0) return true;
  const columns = description.parts.flatMap(({ type, width }) => Array(width).fill(new globalThis[type](1)));
  const queryFields = description.fields && columns.map(() => () => 0);
  const { indices } = index.neighbors(queryFields ? [{}] : { columns }, Infinity, { queryFields });
  strictEqual(new Set(indices).size, rows);
  return true;
}
