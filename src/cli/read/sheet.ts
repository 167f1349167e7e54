// What every reader gives, whatever the format.

import type { SchemaElement } from "hyparquet";
import { quote } from "../failure";
import type { Fields } from "../cells";
import type { ReferenceSystem } from "./crs";

/** What the user said about the input. */
export interface InputOptions {
  readonly file: string;
  readonly encoding?: string;
  readonly delimiter?: string;
  /** Without this, a field may stand in double quotes, inside which a quote is doubled. */
  readonly quote?: "double" | "none" | "backslash";
  readonly header?: number | "none";
  /** The sheet of a workbook, by name or by position from 1. */
  readonly sheet?: string;
  /** Whether the cells are read to be copied or compared, so that JSON keeps each number's digits and its key order. */
  readonly verbatim?: boolean;
}

/** What the user said about the input, and what the command needs of it. */
export interface ReadOptions extends InputOptions {
  readonly wants: "points" | "keys";
  /** Whether the command will read the rows again, so that a pipe must be kept. */
  readonly isReadTwice?: boolean;
  /** Whether the same bytes have been read to their end before, so that checks which change no row need not be repeated. */
  readonly isSecondReading?: boolean;
}

/** Cells are untrimmed strings, or the typed values of cells.ts. A row may be shorter than the sheet is wide. */
export type Row = readonly unknown[] & {
  /** The JSON value that the cells come from, if the input is read verbatim. */
  readonly record?: unknown;
  /** The columns whose cells repeat a merged range of a workbook that starts in a row above. */
  readonly merged?: readonly number[];
};

/** Some rows, with the line on which each starts. In a format without lines, that is its row number. */
export interface Batch<Cells = Row> {
  readonly rows: Cells[];
  readonly lines: number[];
}

/** Whether a row has the names that the command is looking for. */
export type HeaderTest = (cells: readonly string[]) => boolean;

/** The rows and column names of an input whose start has been read. */
export interface Sheet {
  readonly format: "CSV" | "XYZ" | "JSON" | "GeoJSON" | "Parquet" | "Arrow" | "xlsx" | "binary PLY";
  readonly delimiter?: string;
  /** How a text file is stored. Whole rows keep this when they replace it. */
  readonly textForm?: TextForm;
  /** A column without a name has "". The list grows when a JSON record brings a new field. */
  readonly names: readonly string[];
  /** Whether the names come from the format, as those of a mesh do, and not from a header. */
  readonly hasImpliedNames?: boolean;
  /** The most cells that a row may have. With more, any of them may be in the wrong column. */
  readonly maxCells: number;
  /** The line of a row that was taken for the header, if nothing shows that it is one. */
  readonly doubtfulHeader?: number;
  /** The first data rows. */
  readonly sample: readonly Row[];
  /** Every data row, from the first. */
  readonly batches: AsyncIterable<Batch>;
  /** The columns that together hold each value exactly once, in the rows read so far. By default, all columns. */
  readonly ownColumns?: () => number[];
  /** The FeatureCollection, without its features, once they have all been read. */
  readonly collection?: () => Fields | undefined;
  /** The name of the coordinates' reference system, such as "EPSG:3857", if it is known and is not WGS 84 in degrees. */
  readonly crs?: () => string | undefined;
  /** Says that only these columns are needed, before `batches` is read. The other cells may then be left out. */
  readonly select?: (columns: readonly number[]) => void;
  /** The Parquet type of a column, if the format declares types. Fails if Parquet has no such type. */
  readonly typeOf?: (column: number) => ColumnType;
  /** What a Parquet or Arrow file notes beside its columns. */
  readonly metadata?: Metadata;
  /** The columns that the file declares to hold geometries, with the primary one first. */
  readonly geometries?: readonly GeometryColumn[];
  /** Says which system the chosen coordinates are in, so that `crs` names that one. */
  readonly useSystem?: (system: ReferenceSystem | undefined) => void;
}

/** The keys and values in the footer of a Parquet file. */
export type Metadata = ReadonlyMap<string, string>;

/** A column of geometries. */
export interface GeometryColumn {
  readonly column: number;
  readonly system: ReferenceSystem;
  /** The columns of x, y and perhaps z, if it is a struct of them. */
  readonly axes: readonly number[];
}

/** The habits of a text file that are no part of its cells. */
export interface TextForm {
  readonly hasByteOrderMark: boolean;
  /** The end of the first line. */
  readonly lineEnd: "\n" | "\r\n" | "\r";
}

/** A column's part of a Parquet schema: its own element, and then those nested in it, depth first. */
export type ColumnType = readonly TypeElement[];

/** An element of a schema, with what GeoParquet says of it if it holds geometries. */
export interface TypeElement extends SchemaElement {
  geo?: Fields;
  isPrimary?: boolean;
  /** The texts that a categorical column may hold, in their order. They are known once its first rows have been read. */
  categories?: unknown[];
}

/** The most rows that a guess about the whole input rests on. */
export const SAMPLE_ROWS = 500;

/** Whether the command reads coordinates, and not keys. */
export function isForPoints({ wants }: ReadOptions): boolean {
  return wants === "points";
}

/** Whether the cells are typed values, and not text. */
export function isTyped(sheet: Sheet): boolean {
  return isJson(sheet) || isBinary(sheet);
}

/** Whether the input stores typed values, and has no lines. */
export function isBinary({ format }: Sheet): boolean {
  return format === "Parquet" || format === "Arrow" || format === "binary PLY";
}

/** Where a row is, as a message says it: "line 7", or "row 5" in a format without lines. */
export function placeOf(sheet: Sheet, line: number): string {
  return `${isBinary(sheet) ? "row" : "line"} ${line}`;
}

/** Whether the rows are JSON records, any of which may bring a new column. */
export function isJson({ format }: Sheet): boolean {
  return format === "JSON" || format === "GeoJSON";
}

/** The advice for a row with too many cells. */
export const EXCESS_ADVICE = "Quote any field that holds the delimiter, set --delimiter or --header";

/** What is wrong with a row that has too many cells. An unquoted delimiter may have shifted any of them. */
export function describeExcess({ maxCells }: Sheet, cells: Row, line: number): string | undefined {
  if (cells.length <= maxCells) return undefined;
  const column = cells.findIndex((cell, at) => at >= maxCells && String(cell).trim() !== "");
  if (column < 0) return undefined;
  return `line ${line}, column ${column + 1}: ${quote(String(cells[column]))} lies past the last column.`;
}
