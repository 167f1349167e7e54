// Writes a result in the format, and to the place, that the user asked for.

import { extname } from "node:path";
import { counted, Failure, quote } from "../failure";
import type { Row, TextForm } from "../read/sheet";
import { showProgress } from "../terminal";
import { differencesOf, isInput } from "./backup";
import { delimitedText } from "./delimited";
import { checkPath, deliver, type Pieces } from "./destination";
import { formatOf } from "./formats";
import { featureSpeller, geoJsonText, hasFeatures } from "./geojson";
import { jsonLinesText, jsonText } from "./json";
import { isStandardOutput } from "./streams";
import type { Table, WriteOptions } from "./table";

export { formatOf };

/** Batches are small, so that they are freed before the garbage collector has to move them. */
const BATCH_ROWS = 1024;

/** Refuses an output that cannot be written. It is called before any input is read. */
export function checkOutput(options: WriteOptions): void {
  if (!isStandardOutput(options.output)) checkPath(options.output);
  formatOf(options);
}

/** Writes a table. A file that `-o` names is replaced only if all goes well, and may be one of the `inputs`. */
export async function writeTable(table: Table, options: WriteOptions, inputs: readonly string[] = []): Promise<void> {
  const isShown = isStandardOutput(options.output) && process.stdout.isTTY;
  const batches = process.stderr.isTTY && !isShown ? withProgress(table.batches) : table.batches;
  const replacesInput = !isStandardOutput(options.output) && isInput(options.output, inputs);
  const pieces = await encode({ ...table, batches }, options, replacesInput ? table.source?.textForm : undefined);
  await deliver(pieces, options.output, () => (replacesInput ? differencesOf(table, formatOf(options)) : []));
}

/** Gathers rows into the batches of a table. */
export function* inBatches(rows: Iterable<Row>): Generator<Row[]> {
  let batch: Row[] = [];
  for (const row of rows) {
    if (batch.push(row) < BATCH_ROWS) continue;
    yield batch;
    batch = [];
  }
  if (batch.length > 0) yield batch;
}

async function encode(given: Table, options: WriteOptions, form: TextForm | undefined): Promise<Pieces> {
  const format = formatOf(options);
  if (format === "CSV") return delimitedText(given, delimiterOf(given, options), options.raw ?? false, form);
  if (format === "TSV") return delimitedText(given, "\t", options.raw ?? false, form);
  const table = given.source ? { ...given, batches: withinColumns(given) } : given;
  if (format === "Parquet") return (await import("./parquet")).parquetBytes(table);
  const text = encodeJson(table, format);
  return form ? inForm(text, form) : text;
}

function encodeJson(table: Table, format: "JSON" | "JSON Lines" | "GeoJSON"): AsyncIterable<string> {
  switch (format) {
    case "JSON":
      return hasFeatures(table) ? geoJsonText(table) : jsonText(table);
    case "JSON Lines":
      return hasFeatures(table) ? jsonLinesText(table, featureSpeller(table)) : jsonLinesText(table);
    case "GeoJSON":
      return geoJsonText(table);
  }
}

/** JSON escapes a line end inside a string, so each one in its text ends a line. */
async function* inForm(json: AsyncIterable<string>, { hasByteOrderMark, lineEnd }: TextForm): Pieces {
  if (hasByteOrderMark) yield "\ufeff";
  for await (const piece of json) yield piece.replaceAll("\n", lineEnd);
}

/** Whole rows keep their delimiter, which their decimal commas and their next reader may rely on. */
function delimiterOf({ source }: Table, { output }: WriteOptions): string {
  const kept = extname(output ?? "") === "" ? [";", "|", "\t"] : [";", "|"];
  return kept.find((delimiter) => delimiter === source?.delimiter) ?? ",";
}

/** Refuses a cell past the last column, as a row far down in XYZ may have. Only delimited text has a place for it. */
async function* withinColumns({ columns, batches }: Table): AsyncGenerator<Row[]> {
  for await (const rows of batches) {
    for (const row of rows) {
      const extra = row.length > columns.length && row.slice(columns.length).join(" ").trim();
      if (extra) throw new Failure(`A row has ${quote(extra)} past the last column. Write CSV or TSV to keep it.`);
    }
    yield rows;
  }
}

async function* withProgress(batches: Table["batches"]): AsyncGenerator<Row[]> {
  let written = 0;
  for await (const rows of batches) {
    yield rows;
    showProgress("Writing", counted((written += rows.length), "row"));
  }
}
