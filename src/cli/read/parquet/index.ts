// Reads Parquet a row group at a time. hyparquet's own conversions round decimals and times, so it is shown a schema
// without logical types, and the cells are made from the stored values.

import { statSync } from "node:fs";
import { Type } from "@uwdata/flechette";
import { parquetMetadata, parquetSchema } from "hyparquet";
import type { ColumnChunk, ColumnMetaData, FileMetaData, RowGroup, SchemaTree } from "hyparquet";
import { assembleColumn } from "hyparquet/src/assemble.js";
import { DEFAULT_PARSERS } from "hyparquet/src/convert.js";
import { isFlatColumn } from "hyparquet/src/schema.js";
import { Failure, quote } from "../../failure";
import { checkDeclaredRows, checkInputSize, GroupBudget } from "../../limits";
import { ARROW_SCHEMA, storedSchema, typesIn } from "../arrow/schema";
import { asDamage, checkFieldNames, ensure, readRange, toSheet, type ColumnarFile, type Group } from "../columnar";
import { geoOfField, markGeometries, systemOf } from "../geoparquet";
import { decodePages, listPages, type DecodedPage, type Leaf, type Page } from "./pages";
import { cellMaker, elementsOf, encodedTypeOf, isWrapper, logicalTypeOf, type ToCell } from "./types";
import type { Sheet, TypeElement } from "../sheet";

/** A column of the file, which is stored as one chunk for each of its leaves. */
interface Column {
  readonly node: SchemaTree;
  readonly leaves: Leaf[];
  readonly firstChunk: number;
}

/** The length of the footer, and the signature. */
const TAIL_BYTES = 8;

/** Nested rows are assembled in this many parts, since each part must skip the levels of those before it. */
const NESTED_PARTS = 16;

/** Opens a Parquet file. */
export function openParquet(path: string): Sheet {
  try {
    return toSheet(describe(path, readFooter(path)));
  } catch (error) {
    throw asDamage(error, "Parquet");
  }
}

function readFooter(path: string): FileMetaData {
  const { size } = statSync(path);
  const tail = readRange(path, size - TAIL_BYTES, TAIL_BYTES);
  const [length, signature] = [tail.readUInt32LE(0) + TAIL_BYTES, tail.toString("latin1", 4)];
  if (signature === "PARE") throw encrypted();
  ensure(signature === "PAR1" && length < size, "its footer is missing");
  new GroupBudget().spend(length);
  const metadata = parquetMetadata(readRange(path, size - length, length), { geoparquet: false });
  const groups = metadata.row_groups;
  checkDeclaredRows(Number(metadata.num_rows));
  const rows = sum(groups.map((group) => Number(group.num_rows)));
  ensure(rows === Number(metadata.num_rows) && groups.every((group) => group.num_rows >= 0), "its row counts differ");
  const chunks = groups.flatMap((group) => group.columns).map((chunk) => checkChunk(chunk, size));
  checkInputSize(sum(chunks.map((chunk) => Number(chunk.total_uncompressed_size))));
  return metadata;
}

function checkChunk({ meta_data: chunk, crypto_metadata, file_path }: ColumnChunk, fileSize: number): ColumnMetaData {
  if (crypto_metadata) throw encrypted();
  if (file_path)
    throw new Failure(`This Parquet file only lists others, such as ${quote(file_path)}. Pass one of them.`);
  ensure(chunk && startOf(chunk) + Number(chunk.total_compressed_size) <= fileSize, "a column lies past its end");
  return chunk;
}

function encrypted(): Failure {
  return new Failure("The Parquet file is encrypted. Export it without encryption.");
}

function describe(path: string, metadata: FileMetaData): ColumnarFile {
  const root = parquetSchema(metadata);
  const notes = new Map(metadata.key_value_metadata?.map(({ key, value = "" }) => [key, value]));
  markGeometries(
    root.children.map(({ element }) => element),
    notes,
  );
  const arrowFields = storedSchema(notes)?.fields;
  root.children.forEach(({ element }: { element: TypeElement }, at) => {
    if (!systemOf(element)) element.geo = geoOfField(arrowFields?.[at]?.metadata);
  });
  const bareRoot = strip(root, []);
  let chunks = 0;
  const columns = root.children.map((node, at): Column => {
    const field = arrowFields?.[at];
    // If the Arrow schema cannot be read, any text may be categorical.
    const isCategorical = field
      ? typesIn(field).some(({ typeId }) => typeId === Type.Dictionary)
      : notes.has(ARROW_SCHEMA);
    const leaves = leavesOf(node, [bareRoot, bareRoot.children[at]], isCategorical);
    chunks += leaves.length;
    return { node, leaves, firstChunk: chunks - leaves.length };
  });
  function* groups(): Generator<Group> {
    for (const group of metadata.row_groups) {
      ensure(group.columns.length === chunks, "a row group does not fit the schema");
      const budget = new GroupBudget();
      yield { rows: Number(group.num_rows), open: (column) => openColumn(path, group, columns[column], budget) };
    }
  }
  const names = columns.map(({ node }) => node.element.name);
  return { format: "Parquet", names, groups, types: root.children.map(elementsOf), metadata: notes };
}

/** The tree without logical types. Each field is named by its position, so that no name can clash with another. */
function strip({ element, children, count }: SchemaTree, path: string[]): SchemaTree {
  return {
    element: { name: path.at(-1) ?? "", ...encodedTypeOf(element), repetition_type: element.repetition_type },
    children: children.map((child, at) => strip(child, [...path, String(at)])),
    count,
    path,
  };
}

function leavesOf({ element, children }: SchemaTree, path: SchemaTree[], isCategorical: boolean): Leaf[] {
  if (children.length === 0) {
    // Only the dictionary has the order of the categories, and those that no row uses.
    const keep = (cells: unknown[]) => ((element as TypeElement).categories ??= cells);
    const onDictionary = isCategorical && logicalTypeOf(element)?.type === "STRING" ? keep : undefined;
    return [{ path, toCell: cellMaker(element), onDictionary }];
  }
  checkFieldNames(
    element.name,
    children.map((child) => child.element.name),
  );
  return children.flatMap((child, at) => leavesOf(child, [...path, path.at(-1)!.children[at]], isCategorical));
}

function openColumn(path: string, group: RowGroup, { node, leaves, firstChunk }: Column, budget: GroupBudget) {
  const isFlat = isFlatColumn(leaves[0].path);
  const decoded = leaves.map((leaf, at) => {
    const chunk = group.columns[firstChunk + at].meta_data!;
    ensure(
      encodedTypeOf({ name: "", type: chunk.type }).type === leaf.path.at(-1)!.element.type,
      "a column does not fit the schema",
    );
    ensure(!isFlat || chunk.num_values === group.num_rows, "a column has the wrong length");
    budget.spend(Number(chunk.total_compressed_size));
    const pages = listPages(readRange(path, startOf(chunk), Number(chunk.total_compressed_size)), chunk);
    for (const { header, count } of isFlat ? mostHeld(pages) : pages) {
      budget.spend(header.uncompressed_page_size);
      budget.spendValues(count);
    }
    return decodePages(pages, leaf, chunk);
  });
  return oneByOne(isFlat ? decoded[0] : assemble(node, leaves, decoded, Number(group.num_rows)));
}

/** Puts the rows of a nested column together from the values and levels of its leaves. */
function* assemble(node: SchemaTree, leaves: Leaf[], decoded: Iterable<DecodedPage>[], rows: number) {
  const chunks = new Map(
    leaves.map(({ path }, at) => [path.at(-1)!.path.join("."), joinPages([...decoded[at]], rows)]),
  );
  const reshape = shaper(node);
  const step = Math.ceil(rows / NESTED_PARTS);
  for (let start = 0; start < rows; start += step) {
    const bare = assembleColumn(leaves[0].path[1], chunks, DEFAULT_PARSERS, start, Math.min(rows, start + step));
    yield { cells: bare.map(reshape) };
  }
}

function joinPages(pages: DecodedPage[], rows: number) {
  const join = (parts: ArrayLike<number>[]) => Buffer.concat(parts.map((part) => Uint8Array.from(part)));
  const definitionLevels = join(pages.map((page) => page.definitionLevels ?? []));
  const repetitionLevels = join(pages.map((page) => page.repetitionLevels ?? []));
  const data = pages.map(({ cells }) => cells);
  const starts = repetitionLevels.reduce((count, level) => count + Number(level === 0), 0);
  ensure(
    (starts || definitionLevels.length || sum(data.map(({ length }) => length))) === rows,
    "a column is too short",
  );
  return { data, definitionLevels, repetitionLevels, skipped: 0 };
}

/** Gives an assembled value its field names back, and takes the wrappers off its lists. */
function shaper(node: SchemaTree, parent?: SchemaTree): ToCell {
  const { element, children } = node;
  if (children.length === 0) return (cell) => cell;
  const fields = children.map((child) => shaper(child, node));
  const shape: ToCell = isWrapper(node, parent)
    ? (group) => fields[0](group[0])
    : (group) => Object.fromEntries(children.map((child, at) => [child.element.name, fields[at](group[at])]));
  return element.repetition_type === "REPEATED" ? (groups) => groups.map(shape) : (group) => group && shape(group);
}

function oneByOne(pages: Iterator<DecodedPage>): () => unknown {
  let cells: unknown[] = [];
  let at = 0;
  return () => {
    while (at === cells.length) {
      const { done, value } = pages.next();
      ensure(!done, "a column is too short");
      [cells, at] = [value.cells, 0];
    }
    return cells[at++];
  };
}

function startOf(chunk: ColumnMetaData): number {
  return Number(chunk.dictionary_page_offset || chunk.data_page_offset);
}

/** Of a flat column, memory holds the first page, which may be its dictionary, and at most the largest other. */
function mostHeld([first, ...others]: Page[]): Page[] {
  const sizeOf = ({ header, count }: Page) => header.uncompressed_page_size + count;
  return [first, ...others.sort((one, other) => sizeOf(other) - sizeOf(one)).slice(0, 1)];
}

function sum(numbers: number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}
