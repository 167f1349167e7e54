// Decodes a Parquet column chunk a page at a time. hyparquet trusts the sizes and counts that a page declares, so each
// is checked here first.

import { brotliDecompressSync, crc32, gunzipSync } from "node:zlib";
import type { ColumnMetaData, Compressors, SchemaTree } from "hyparquet";
import { compressors, decompressZstd } from "hyparquet-compressors";
import { parquetHeader, readPage } from "hyparquet/src/column.js";
import { DEFAULT_PARSERS } from "hyparquet/src/convert.js";
import { decompressPage } from "hyparquet/src/datapage.js";
import { getMaxDefinitionLevel, getMaxRepetitionLevel } from "hyparquet/src/schema.js";
import { readVarInt } from "hyparquet/src/thrift.js";
import type { PageHeader } from "hyparquet/src/types.js";
import { Failure } from "../../failure";
import { ensure } from "../columnar";
import type { ToCell } from "./types";

/** A page that is still packed. */
export interface Page {
  readonly header: PageHeader;
  readonly bytes: Uint8Array;
  /** The number of its values, nulls included. */
  readonly count: number;
}

/** A leaf of the schema, with the nodes that lead to it from the root. They must have no logical types. */
export interface Leaf {
  readonly path: SchemaTree[];
  readonly toCell: ToCell;
  readonly onDictionary?: (cells: unknown[]) => void;
}

/** The cells of a page. A flat column has its nulls among them, and a nested one has levels. */
export interface DecodedPage {
  readonly cells: unknown[];
  readonly definitionLevels?: ArrayLike<number>;
  readonly repetitionLevels?: ArrayLike<number>;
}

/** None of these unpacks past the length that the page declares. */
const CODECS: Compressors = {
  ...compressors,
  SNAPPY(bytes, length) {
    ensure(readVarInt(readerOf(bytes)) === length, "a page has the wrong length");
    return compressors.SNAPPY!(bytes, length);
  },
  GZIP: (bytes, length) => gunzipSync(bytes, { maxOutputLength: length + 1 }),
  BROTLI: (bytes, length) => brotliDecompressSync(bytes, { maxOutputLength: length + 1 }),
  ZSTD: (bytes, length) => decompressZstd(bytes, new Uint8Array(length)),
};

/** Finds the pages of a chunk. */
export function listPages(chunk: Uint8Array, { num_values, codec }: ColumnMetaData): Page[] {
  if (codec === "LZO") throw new Failure("Parquet packed with LZO cannot be read. Export it with Snappy or Zstandard.");
  const reader = readerOf(chunk);
  const pages: Page[] = [];
  let left = Number(num_values);
  while (left > 0) {
    const header = parquetHeader(reader);
    const { compressed_page_size: size, uncompressed_page_size: unpackedSize } = header;
    const count = (dataHeaderOf(header) ?? header.dictionary_page_header)?.num_values ?? -1;
    ensure(size >= 0 && unpackedSize >= 0 && count >= 0, "a page header makes no sense");
    ensure(reader.offset + size <= chunk.length, "a page runs past its column");
    pages.push({ header, count, bytes: chunk.subarray(reader.offset, (reader.offset += size)) });
    if (header.type !== "DICTIONARY_PAGE") left -= count;
  }
  ensure(left === 0, "a column has more values than it declares");
  return pages;
}

/** Decodes the data pages, each when it is asked for. */
export function* decodePages(pages: Page[], leaf: Leaf, { codec }: ColumnMetaData): Generator<DecodedPage> {
  const { path, toCell, onDictionary } = leaf;
  const { element, path: pathInSchema } = path.at(-1)!;
  const decoder = {
    pathInSchema,
    type: element.type!,
    element,
    schemaPath: path,
    parsers: DEFAULT_PARSERS,
    utf8: false,
  };
  let dictionary: unknown[] | undefined;
  for (const page of pages) {
    const { header, bytes } = page;
    ensure(header.crc === undefined || header.crc >>> 0 === crc32(bytes), "a page fails its checksum");
    const [levels, body] = unpack(page, codec);
    const isIndexed = dataHeaderOf(header)?.encoding.endsWith("_DICTIONARY");
    ensure(dictionary || !isIndexed, "a dictionary is missing");
    if (header.type !== "DICTIONARY_PAGE") checkRuns(page, levels, body, path);
    const unpacked = { ...decoder, codec, compressors: { [codec]: () => body } };
    const { data = [], ...rest } = readPage(readerOf(bytes), header, unpacked, dictionary, 0);
    const cells = Array<unknown>(data.length);
    for (let at = 0; at < cells.length; at++) {
      const value = data[at];
      ensure(value !== undefined, "a value is missing");
      cells[at] = isIndexed || value === null ? value : toCell(value);
    }
    if (header.type === "DICTIONARY_PAGE") {
      dictionary = cells;
      onDictionary?.(cells);
    } else yield { cells, ...rest };
  }
}

function dataHeaderOf(header: PageHeader) {
  return header.data_page_header ?? header.data_page_header_v2;
}

/** The levels, which only a page of version 2 keeps apart, and the rest of the page. */
function unpack({ header, bytes }: Page, codec: ColumnMetaData["codec"]): [levels: Uint8Array, body: Uint8Array] {
  const v2 = header.data_page_header_v2;
  const split = v2 ? v2.repetition_levels_byte_length + v2.definition_levels_byte_length : 0;
  const [levels, packed] = [bytes.subarray(0, split), bytes.subarray(split)];
  const length = header.uncompressed_page_size - split;
  ensure(split >= 0 && length >= 0, "a page header makes no sense");
  const isPacked = v2?.is_compressed !== false && length > 0;
  return [levels, isPacked ? decompressPage(packed, length, codec, CODECS) : packed.subarray(0, length)];
}

/** Checks each part of a page that is run-length encoded. One damaged run could otherwise fill the memory. */
function checkRuns({ header, count }: Page, levels: Uint8Array, body: Uint8Array, path: SchemaTree[]): void {
  const v2 = header.data_page_header_v2;
  const widths = [getMaxRepetitionLevel(path), getMaxDefinitionLevel(path)].map((most) => 32 - Math.clz32(most));
  let rest = body;
  /** Takes a part that follows its own length. */
  const take = () => {
    const end = 4 + readerOf(rest).view.getUint32(0, true);
    const part = rest.subarray(4, end);
    rest = rest.subarray(end);
    return part;
  };
  const split = v2?.repetition_levels_byte_length;
  if (widths[0] > 0) checkHybrid(v2 ? levels.subarray(0, split) : take(), widths[0], count);
  if (widths[1] > 0) checkHybrid(v2 ? levels.subarray(split) : take(), widths[1], count);
  if (rest.length === 0) return;
  const { encoding } = dataHeaderOf(header)!;
  if (encoding === "RLE") checkHybrid(take(), 1, count);
  else if (encoding.endsWith("_DICTIONARY")) checkHybrid(rest.subarray(1), rest[0], count);
}

/** Walks the runs of Parquet's hybrid of run-length encoding and bit packing. */
function checkHybrid(bytes: Uint8Array, width: number, count: number): void {
  ensure(width <= 32, "a bit width makes no sense");
  const reader = readerOf(bytes);
  for (let left = count; left > 0 && reader.offset < bytes.length;) {
    const head = readVarInt(reader);
    const [isPacked, length] = [head & 1, head >>> 1];
    // Writers pad the last packed run, some to hundreds of values.
    ensure(length <= left + (isPacked ? 64 : 0), "a run is longer than its page");
    reader.offset += isPacked ? length * width : Math.ceil(width / 8);
    left -= isPacked ? 8 * length : length;
  }
}

function readerOf(bytes: Uint8Array) {
  return { view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length), offset: 0 };
}
