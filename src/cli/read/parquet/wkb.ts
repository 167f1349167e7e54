// Geometries in well-known binary, as GeoParquet stores them.

import { toText } from "../../cells";

/** The ISO codes of a point, with the tag that WKT gives each and the count of its numbers. */
const POINTS: Record<number, [tag: string, count: number] | undefined> = {
  1: ["", 2],
  1001: [" Z", 3],
  2001: [" M", 3],
  3001: [" ZM", 4],
};

/** A byte for the byte order, and four for the code. */
const HEADER_BYTES = 5;

/** A point in extended WKT, from which its coordinates can be read exactly. Any other geometry is in hexadecimal. */
export function spellGeometry(bytes: Uint8Array, srid: string | undefined): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const isLittleEndian = bytes[0] === 1;
  const [tag, count = 0] = (bytes.length > HEADER_BYTES && POINTS[view.getUint32(1, isLittleEndian)]) || [];
  if (tag === undefined || bytes.length !== HEADER_BYTES + 8 * count) return toText(bytes);
  const numbers = Array.from({ length: count }, (_, at) => view.getFloat64(HEADER_BYTES + 8 * at, isLittleEndian));
  return `${srid ? `SRID=${srid};` : ""}POINT${tag} ${numbers.every(Number.isNaN) ? "EMPTY" : `(${numbers.join(" ")})`}`;
}
