import { counted, Failure } from "./failure";
import { checkHeap } from "./memory";

const [MIB, GIB] = [2 ** 20, 2 ** 30];

/** The limits that docs/cli.md states. Tests lower them. */
export const limits = {
  inputBytes: 32 * GIB,
  /** Past the allowance, gzip may unpack to this many times its size. Real tables shrink far less. */
  gzipRatio: 200,
  gzipAllowance: 128 * MIB,
  /** The parts of a workbook that are read, unpacked. They are held to the ratio of gzip too. */
  workbookBytes: 4 * GIB,
  /** In one cell, or between two elements of a workbook's XML. Excel allows a cell 32,767 characters. */
  workbookText: 16 * MIB,
  sheetRows: 2 ** 20,
  /** Every row that has a value counts as wide as the widest. */
  sheetCells: 200_000_000,
  recordLength: 64 * MIB,
  fields: 1_000_000,
  /** In one row. Each doubled quote takes room on the stack of a regular expression. */
  quotes: 4_000_000,
  rows: 50_000_000,
  /** The most that Arrow's 32-bit offsets can span. */
  keyBytes: 2 * GIB - 1,
  /** Pairs are found for a few rows at a time, so that memory holds no more than this, or those of one row. */
  heldPairs: 2 ** 24,
  /** Of rows that are needed again, this much is held in memory. The rest goes to a temporary file. */
  heldBytes: 64 * MIB,
  /** What one Parquet row group or Arrow record batch may take in memory. */
  groupBytes: 2 * GIB - 1,
  /** The places of a Parquet or Arrow decimal. */
  decimalPlaces: 1000,
  /** The most rows in a row group of the Parquet that is written. */
  writtenGroupRows: 2 ** 16,
  /** On Spark, one worker holds a whole tile, and one holds the links between the clusters of all tiles. */
  tilePoints: 2 ** 23,
  tileLinks: 2 ** 23,
};

/** What a decoded value or an empty cell takes on the heap, however few bits it was packed into. */
const VALUE_BYTES = 16;

/** What a byte of a workbook's XML takes on the heap, in the parts that are held there. */
const XML_BYTES = 3;

/** What parsed JSON takes on the heap for each comma, colon and opening bracket, when it is a whole data frame. */
const JSON_MARK_BYTES = 100;

/** What each carriage return inside quotes takes on the heap while its row is cut. */
const RETURN_BYTES = 200;

/** The advice for more rows than one process can hold. */
export const TOO_LARGE_ADVICE = "Split it, or for closest, pairs and cluster pass --engine spark.";

/** Refuses an input that is too large to finish. */
export function checkInputSize(bytes: number): void {
  if (bytes <= limits.inputBytes) return;
  throw new Failure(`The input is over the limit of ${limits.inputBytes / GIB} GiB. ${TOO_LARGE_ADVICE}`);
}

/** Refuses gzip that has unpacked to too much so far. */
export function checkUnpackedSize(bytes: number, packedBytes: number): void {
  checkInputSize(bytes);
  if (bytes <= Math.max(limits.gzipAllowance, limits.gzipRatio * packedBytes)) return;
  const limit = `${limits.gzipAllowance / MIB} MiB and ${limits.gzipRatio} times its size`;
  throw new Failure(`The gzip file unpacks past the limit of ${limit}. If you trust it, pipe it in through gunzip -c.`);
}

/** Refuses a workbook by the sizes that it states, before it is unpacked. */
export function checkWorkbookSize(bytes: number, packedBytes: number): void {
  const { workbookBytes, gzipAllowance, gzipRatio } = limits;
  if (bytes <= Math.min(workbookBytes, Math.max(gzipAllowance, gzipRatio * packedBytes))) return;
  const limit =
    bytes > workbookBytes ? `${workbookBytes / GIB} GiB` : `${gzipAllowance / MIB} MiB and ${gzipRatio} times its size`;
  throw new Failure(`The workbook unpacks past the limit of ${limit}. Save the table as CSV.`);
}

/** Refuses a text that would have to be held in memory without end. */
export function checkWorkbookText(length: number): void {
  if (length <= limits.workbookText) return;
  throw new Failure(`A text in the workbook is over the limit of ${limits.workbookText / MIB} MiB. Save it as CSV.`);
}

/** Refuses a sheet by its last row, and by the cells that its rows span. */
export function checkSheetSize(rows: number, cells: number): void {
  if (rows <= limits.sheetRows && cells <= limits.sheetCells) return;
  const limit = rows > limits.sheetRows ? counted(limits.sheetRows, "row") : counted(limits.sheetCells, "cell");
  const advice = "Delete any stray cell far from the table, or save the table as CSV.";
  throw new Failure(`A sheet is over the limit of ${limit}. ${advice}`);
}

/** Refuses a part of a workbook that must be held, such as its shared texts, and would not fit the heap. */
export function checkWorkbookHeap(bytes: number): void {
  checkHeap(XML_BYTES * bytes, "The workbook", "Save the table as CSV");
}

/** Follows the text of a JSON record as it grows, and refuses one that is too long or would not fit the heap. */
export class RecordBudget {
  private length = 0;
  private marks = 0;

  /** Only a long record is worth a look at its text. */
  spend(text: string, line: number): void {
    checkRecordLength((this.length += text.length), line);
    if (this.length < MIB) return;
    for (const mark of ",:[{") this.marks += countOf(mark, text);
    checkHeap(JSON_MARK_BYTES * this.marks, `line ${line}: The record`, "Save a row on each line");
  }

  startRecord(): void {
    this.length = this.marks = 0;
  }
}

/** Refuses a line or record that would have to be held in memory without end. */
export function checkRecordLength(length: number, line: number): void {
  if (length <= limits.recordLength) return;
  const advice = "Look for a missing line end or quote.";
  throw new Failure(`line ${line}: The record is over the limit of ${limits.recordLength / MIB} MiB. ${advice}`);
}

/** Refuses the text of a long row, which may be followed by a few others, for its quotes. */
export function checkQuotes(text: string): void {
  if (countOf('"', text) <= limits.quotes) return;
  throw new Failure(
    `A row is over the limit of ${counted(limits.quotes, "quote")}. Look for a missing line end or quote.`,
  );
}

/** Refuses the text of a long row whose carriage returns would not fit the heap, as each is rewritten and put back. */
export function checkReturns(text: string): void {
  checkHeap(RETURN_BYTES * countOf("\r", text), "A row of many lines", "Look for a missing quote");
}

/** The refusal of a row with more fields than are allowed. */
export function fieldsFailure(line: number): Failure {
  const advice = "Look for missing line ends, or pass another --delimiter.";
  return new Failure(`line ${line}: The row is over the limit of ${counted(limits.fields, "field")}. ${advice}`);
}

/** Refuses a row past the last that is allowed. */
export function checkRowCount(rows: number, line: number): void {
  if (rows <= limits.rows) return;
  throw new Failure(`line ${line}: The input is over the limit of ${counted(limits.rows, "row")}. ${TOO_LARGE_ADVICE}`);
}

/** Refuses a file that declares more rows than are allowed, before any is read. */
export function checkDeclaredRows(rows: number): void {
  if (rows <= limits.rows) return;
  throw new Failure(
    `The file has ${counted(rows, "row")}, over the limit of ${counted(limits.rows, "row")}. ${TOO_LARGE_ADVICE}`,
  );
}

/** Refuses a decimal type whose power of ten would take long to compute, or is no integer. */
export function checkScale(places: number): void {
  if (places >= 0 && places <= limits.decimalPlaces) return;
  throw new Failure(`A decimal column has ${places} places, but only 0 to ${limits.decimalPlaces} can be read.`);
}

/** Counts the bytes of one row group or record batch, each before it is allocated. */
export class GroupBudget {
  spent = 0;
  private values = 0;

  spendValues(count: number): void {
    this.spend(VALUE_BYTES * count);
    checkHeap(VALUE_BYTES * (this.values += count), "A group of rows", "Export the file with smaller row groups");
  }

  spend(bytes: number): void {
    if ((this.spent += bytes) <= limits.groupBytes) return;
    const limit = `the limit of ${Math.ceil(limits.groupBytes / GIB)} GiB`;
    throw new Failure(`A group of rows unpacks past ${limit}. Export the file with smaller row groups or batches.`);
  }
}

/** Refuses a key column with more text than the library can take. */
export function checkKeyBytes(bytes: number): void {
  if (bytes <= limits.keyBytes) return;
  throw new Failure(
    `A key column is over the limit of ${Math.ceil(limits.keyBytes / GIB)} GiB of text. Split the input.`,
  );
}

function countOf(character: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}
