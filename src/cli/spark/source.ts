// Has Spark open the input, and finds its id and its coordinates. Columns are renamed c0, c1 and so on, so that their
// own names are never identifiers in SQL.

import Papa from "papaparse";
import type { Options } from "../arguments/options";
import { checkSpace, reportAxes } from "../collect/points";
import { findColumns, labelColumn } from "../columns";
import { chooseAxes, isWholeCell } from "../coordinates/axes";
import { Failure, quote } from "../failure";
import { isNumber } from "../numbers";
import { SAMPLE_ROWS, type Sheet } from "../read/sheet";
import { openParquet, type Schema } from "./parquet";
import { toPattern } from "./paths";
import type { RowFormat } from "./plan";
import { literal, type Session } from "./session";

/** The input, which is now the view `points`, with the columns `id`, `x0`, `x1` and maybe `x2`. */
export interface Source {
  readonly format: RowFormat;
  readonly rows: number;
  readonly sheet: Sheet;
  readonly idColumn: number;
  /** The SQL type that ids have in the result. */
  readonly idType: string;
}

const INTEGER_TYPES = ["tinyint", "smallint", "int", "bigint"];
const NUMBER_TYPES = [...INTEGER_TYPES, "float", "double", "decimal"];
/** pandas stores a data frame's row labels under such a name, and does not show them as a column. */
const PANDAS_INDEX = /^__index_level_\d+__$/;
const TEXT_FILE = /\.(csv|tsv|txt)(\.\w+)?$/i;

export async function openSource(session: Session, options: Options): Promise<Source> {
  const { sheet, types } = await openTable(session, options);
  const { names } = sheet;
  const [idColumn] = findColumns(names, [options.id!], "--id");
  const refuse = (column: number, wanted: string) =>
    new Failure(`Column ${labelColumn(names, column)} has the type ${types[column]}, but Spark takes ${wanted}.`);

  const axes = chooseAxes(sheet, options);
  const { sources, metric } = axes;
  if (!sources.every(isWholeCell) || sources.length < 2 || sources.length > 3 || axes.emptyColumn !== undefined) {
    throw new Failure("On Spark, the coordinates are two or three columns of plain numbers. Pass them to --columns.");
  }
  if (!options.columns && sources.some(({ column }) => column === idColumn)) {
    throw new Failure("The --id column looks like a coordinate. Pass --columns.");
  }
  reportAxes(sheet, axes);
  checkSpace(axes, options);
  const coordinates = sources.map(({ column }, axis) => {
    if (types[column] === "string") return `regexp_replace(c${column}, ${literal("[^ -~]")}, '_') AS x${axis}`;
    if (!NUMBER_TYPES.includes(types[column])) throw refuse(column, "numbers as coordinates");
    // A float's own shortest digits would stand for another double.
    return `CAST(${types[column] === "float" ? `double(c${column})` : `c${column}`} AS STRING) AS x${axis}`;
  });

  const table = withoutHeaders(
    sheet,
    idColumn,
    sources.map(({ column }) => column),
  );
  const id = `c${idColumn}`;
  if (![...INTEGER_TYPES, "string"].includes(types[idColumn])) throw refuse(idColumn, "integers or text as --id");
  // CSV has no types. Its ids are integers if that loses nothing, as it would for "007".
  const integers = sheet.format === "CSV" ? `count_if(string(try_cast(${id} AS BIGINT)) = ${id})` : "-1";
  const [{ rows, whole }] = await session.query<{ rows: number; whole: number }>(
    `SELECT count(*) AS rows, ${integers} AS whole FROM ${table}`,
  );
  const idType = whole === rows ? "bigint" : types[idColumn];
  const ids = idType === "string" ? "text" : "integer";
  const idText = ids === "text" ? `hex(${id})` : `string(${id})`;
  await session.run(`CREATE TEMP VIEW points AS SELECT ${idText} AS id, ${coordinates.join(", ")} FROM ${table}`);
  return { format: { dimensions: sources.length, metric, ids }, rows, sheet, idColumn, idType };
}

/** Makes the view `input`. */
async function openTable(session: Session, { file, delimiter }: Options): Promise<{ sheet: Sheet; types: string[] }> {
  const path = literal(toPattern(file));
  await session.run(`CREATE TEMP VIEW files USING binaryFile OPTIONS (path ${path}, recursiveFileLookup true)`);
  const [first] = await session.query<{ path: string }>("SELECT path FROM files LIMIT 1");
  if (!first) throw new Failure(`${quote(file)} holds no data. Spark passes over names that start with "_" or ".".`);

  const format = TEXT_FILE.test(first.path) ? "CSV" : "Parquet";
  const { names, types } = await (format === "CSV" ? openCsv(session, path, delimiter) : openParquet(session, path));
  // A column that is blank in the sample is never guessed to be a coordinate.
  const cells = types.map((type, column) => {
    const isCandidate = [...NUMBER_TYPES, "string"].includes(type) && !PANDAS_INDEX.test(names[column]);
    return isCandidate ? `string(c${column})` : "''";
  });
  const head = await session.query<{ cells: (string | null)[] }>(
    `SELECT array(${cells.join(", ")}) AS cells FROM input LIMIT ${SAMPLE_ROWS}`,
  );
  const sample = head.map((row) => row.cells).slice(format === "CSV" ? 1 : 0);
  return { sheet: { format, names, maxCells: names.length, sample, batches: (async function* () {})() }, types };
}

/** The headers stay among the rows. Spark's own search for one would take each file's path as a pattern again. */
async function openCsv(session: Session, path: string, delimiter: string | undefined): Promise<Schema> {
  await session.run(`CREATE TEMP VIEW lines USING text OPTIONS (path ${path}, recursiveFileLookup true)`);
  const lines = await session.query<{ value: string }>(
    `SELECT value FROM lines WHERE input_file_block_start() = 0 LIMIT ${SAMPLE_ROWS}`,
  );
  const start = lines.map(({ value }) => value).join("\n");
  const { data, meta } = Papa.parse<string[]>(start, { delimiter, newline: "\n", skipEmptyLines: true });
  const [names] = data;
  if (!names) throw new Failure("The input is empty.");
  // A quoted field may hold a line end, so each file is read from its start.
  await session.run(`CREATE TEMP VIEW input (${names.map((_, column) => `c${column} STRING`).join(", ")}) USING csv
    OPTIONS (path ${path}, recursiveFileLookup true, multiLine true, mode 'FAILFAST', escape ${literal('"')},
    sep ${literal(meta.delimiter.replace("\\", "\\\\"))})`);
  return { names, types: names.map(() => "string") };
}

/** The data rows. A file whose columns lie elsewhere keeps its header, and so fails the job. */
function withoutHeaders({ format, names }: Sheet, id: number, coordinates: number[]): string {
  if (format !== "CSV") return "input";
  if (coordinates.some((column) => isNumber(names[column]))) throw new Failure("On Spark, CSV needs a header.");
  const isHeader = [id, ...coordinates].map((column) => `coalesce(c${column}, '') = ${literal(names[column])}`);
  return `input WHERE NOT (${isHeader.join(" AND ")})`;
}
