// Encodes row groups and a footer. hyparquet-writer is given stored values, since its own conversions would round.

import type { ColumnChunk, ConvertedType, RowGroup, SchemaElement, SchemaTree } from "hyparquet";
import { ByteWriter } from "hyparquet-writer";
import { writeColumn } from "hyparquet-writer/src/column.js";
import { writeDataPageV2 } from "hyparquet-writer/src/datapage.js";
import { writeDictionaryPage } from "hyparquet-writer/src/dictionary.js";
import { writeMetadata } from "hyparquet-writer/src/metadata.js";
import { snappyCompress } from "hyparquet-writer/src/snappy.js";
import { version } from "../../../package.json";
import { elementsOf, encodedTypeOf, logicalTypeOf } from "../read/parquet/types";
import type { ColumnType, Metadata, TypeElement } from "../read/sheet";
import type { Stripe } from "./parquet-shred";

/** The writer has its own copy of hyparquet's types, which may lack the newest logical type. */
type WrittenSchema = Parameters<typeof writeMetadata>[1]["schema"];

type ChunkToWrite = Parameters<typeof writeColumn>[0];

const SIGNATURE = Buffer.from("PAR1");
const PAGE_BYTES = 2 ** 20;

/** The logical types whose values sort as they are stored, so that their least and greatest can be stated. */
const ORDERED = new Set([undefined, "STRING", "DATE", "TIME", "TIMESTAMP"]);

const ROOT = { name: "schema" };

/** The bytes of a file. Each group has the stripes of each column, whose types are known once a group has come. */
export async function* encodeFile(
  groups: AsyncIterable<Stripe[][]>,
  typesOf: () => SchemaTree[],
  metadataOf: (types: ColumnType[], rows: number) => Metadata,
): AsyncGenerator<Uint8Array> {
  const writer = new ByteWriter();
  const flush = () => {
    const bytes = writer.getBytes().slice();
    writer.index = 0;
    return bytes;
  };
  const row_groups: RowGroup[] = [];
  let num_rows = 0n;
  writer.appendBytes(SIGNATURE);
  for await (const group of groups) {
    const paths = typesOf().flatMap((column) => leafPaths(column, [ROOT]));
    const columns = group.flat().map((stripe, leaf) => writeChunk(writer, paths[leaf], stripe));
    const total_byte_size = columns.reduce((total, chunk) => total + chunk.meta_data!.total_uncompressed_size, 0n);
    const rows = BigInt(group[0][0].repetitionLevels.filter((level) => level === 0).length);
    row_groups.push({ columns, total_byte_size, num_rows: rows });
    num_rows += rows;
    yield flush();
  }
  const types = typesOf().map(elementsOf);
  const schema = [{ ...ROOT, num_children: types.length }, ...types.flat().map(withConvertedInteger)] as WrittenSchema;
  const about = {
    version: 2,
    created_by: `semisort version ${version}`,
    key_value_metadata: Array.from(metadataOf(types, Number(num_rows)), ([key, value]) => ({ key, value })),
  };
  writeMetadata(writer, { ...about, schema, num_rows, row_groups, metadata_length: 0 });
  writer.appendBytes(SIGNATURE);
  yield flush();
}

/** The library misencodes the logical type of an integer. The older converted type means just the same. */
function withConvertedInteger(element: SchemaElement): SchemaElement {
  const { logical_type: logical } = element;
  if (logical?.type !== "INTEGER") return element;
  const converted_type = `${logical.isSigned ? "INT" : "UINT"}_${logical.bitWidth}` as ConvertedType;
  return { ...element, logical_type: undefined, converted_type };
}

function leafPaths({ element, children }: SchemaTree, above: SchemaElement[]): SchemaElement[][] {
  const path = [...above, element];
  return children.length === 0 ? [path] : children.flatMap((child) => leafPaths(child, path));
}

function writeChunk(writer: ByteWriter, schemaPath: SchemaElement[], stripe: Stripe): ColumnChunk {
  const leaf = schemaPath.at(-1)!;
  const { name, type, categories } = leaf as TypeElement;
  const logical = logicalTypeOf(leaf);
  const isText = logical?.type === "STRING";
  const isOrdered = logical?.type === "INTEGER" ? logical.isSigned : ORDERED.has(logical?.type);
  const toWrite: ChunkToWrite = {
    writer,
    column: {
      columnName: name,
      element: { name, ...encodedTypeOf(leaf), converted_type: isText ? "UTF8" : undefined },
      schemaPath: schemaPath as WrittenSchema,
      codec: "SNAPPY",
      compressors: { SNAPPY: snappyCompress },
      stats: isOrdered && type !== "INT96",
      pageSize: PAGE_BYTES,
      columnIndex: false,
      offsetIndex: false,
      // Its dictionary would take -0 for 0.
      encoding: stripe.values.some((value) => Object.is(value, -0)) ? "PLAIN" : undefined,
    },
    pageData: {
      ...stripe,
      maxDefinitionLevel: schemaPath.slice(1).filter((step) => step.repetition_type !== "REQUIRED").length,
    },
  };
  if (categories) return writeCategorical(toWrite, categories);
  const { chunk } = writeColumn(toWrite);
  chunk.meta_data!.type = type!;
  return chunk;
}

/** Writes a chunk whose dictionary starts with the categories. The library's own would reorder them, and Polars needs one. */
function writeCategorical({ writer, column, pageData }: ChunkToWrite, categories: unknown[]): ColumnChunk {
  const texts = [...new Set([...categories, ...pageData.values])].filter((text) => text !== null) as string[];
  const codes = new Map(texts.map((text, code) => [text, code]));
  const values = Array.from(pageData.values, (text) => codes.get(text) ?? null);
  const start = writer.offset;
  let size = writeDictionaryPage(
    writer,
    column,
    texts.map((text) => Buffer.from(text)),
  );
  const data_page_offset = BigInt(writer.offset);
  size += writeDataPageV2({ writer, column, encoding: "RLE_DICTIONARY", pageData: { ...pageData, values } });
  return {
    file_offset: BigInt(start),
    meta_data: {
      type: "BYTE_ARRAY",
      encodings: ["PLAIN", "RLE_DICTIONARY"],
      path_in_schema: column.schemaPath.slice(1).map(({ name }) => name),
      codec: column.codec,
      num_values: BigInt(values.length),
      total_uncompressed_size: BigInt(size),
      total_compressed_size: BigInt(writer.offset - start),
      dictionary_page_offset: BigInt(start),
      data_page_offset,
    },
  };
}
