// Streams the records of JSON Lines, or of the list in a JSON document.

import { TokenParser, TokenType } from "@streamparser/json";
import { Failure, quote } from "../../failure";
import { RecordBudget } from "../../limits";
import { addLoss } from "../../losses";
import { say } from "../../terminal";
import { findDataFrame, MAX_LABEL_DEPTH, addLostWrapper } from "./data-frame";
import { findNames, findRecordList, findRival, type RecordList } from "./list";
import { ExactTokenizer, feed, feedInOrder } from "./tokens";
import { fromLiteral, fromVerbatim } from "./values";
import { WordRespeller } from "./words";
import { isFields, toLiteral, type Fields } from "../../cells";
import { type Records } from "./records";
import { LineCutter, peek, unifyLineEnds } from "../stream";
import { isForPoints, type Batch, type HeaderTest, type ReadOptions } from "../sheet";
import { applyTransform, isLayer, transformOf } from "./topology";

/** The rows of a table that is held whole are handed on in batches of this many. */
const FRAME_BATCH = 4096;

/** The records in a stream of JSON, whose beginning is `head`. */
export async function readJson(
  stream: AsyncIterable<string>,
  head: string,
  options: ReadOptions,
  isHeader: HeaderTest,
): Promise<Records> {
  const [pieces, start] = [new WordRespeller().respellAll(stream), new WordRespeller().respell(head)];
  const [first, second] = start.trimStart().split(/\n\s*/, 2);
  if ((second || /\.(jsonl|ndjson)$/i.test(options.file)) && isRecord(first)) {
    return { batches: readLines(pieces, options.verbatim ? fromVerbatim : fromLiteral), layout: "JSON Lines" };
  }
  const list = findRecordList(start, isHeader);
  const reader = new DocumentReader(list, options, isHeader);
  if (!list) return readObjects(pieces, reader, isHeader);
  say(list.path.length > 0 ? `Reading JSON, with the rows in ${quote(list.path.join("."))}.` : "Reading JSON.");
  const names = options.header === "none" ? undefined : list.names;
  const layout = list.path.length === 0 ? "a JSON array" : isCollection(list) ? "a FeatureCollection" : undefined;
  return { batches: reader.readAll(pieces), names, layout, collection: () => reader.collection };
}

/** Objects one after another are records, but one alone may be a whole table. */
async function readObjects(
  pieces: AsyncIterable<string>,
  reader: DocumentReader,
  isHeader: HeaderTest,
): Promise<Records> {
  let count = 0;
  const { head, all, isWhole } = await peek(reader.readAll(pieces), ({ rows }) => (count += rows.length) > 1);
  const only = isWhole ? head.find(({ rows }) => rows.length > 0) : undefined;
  const dataFrame = findDataFrame(only?.rows[0], reader.memberOrder, isHeader);
  say(dataFrame ? `Reading JSON, with ${dataFrame.description}.` : "Reading JSON.");
  if (!dataFrame) return { batches: all, layout: only ? "one JSON object" : "JSON Lines" };
  addLoss(`has separate records in place of one object with ${dataFrame.description}`);
  return { batches: inBatches(dataFrame.rows, only!.lines[0]), names: dataFrame.names };
}

async function* inBatches(records: unknown[], line: number): AsyncGenerator<Batch<unknown>> {
  for (let at = 0; at < records.length; at += FRAME_BATCH) {
    const rows = records.slice(at, at + FRAME_BATCH);
    yield { rows, lines: rows.map(() => line) };
  }
}

function isRecord(text: string): boolean {
  try {
    const value = JSON.parse(text);
    return (
      value.type !== "FeatureCollection" && !(Array.isArray(value) && value.every((item) => Object(item) === item))
    );
  } catch {
    return false;
  }
}

async function* readLines(
  pieces: AsyncIterable<string>,
  parse: (text: string) => unknown,
): AsyncGenerator<Batch<unknown>> {
  say("Reading JSON Lines.");
  const cutter = new LineCutter();
  const budget = new RecordBudget();
  let line = 1;
  function take(texts: string[]): Batch<unknown> {
    const batch: Batch<unknown> = { rows: [], lines: [] };
    for (const padded of texts) {
      const text = padded.trim();
      if (text !== "") {
        batch.rows.push(parseLine(text, line, parse));
        batch.lines.push(line);
      }
      line++;
    }
    return batch;
  }
  for await (const piece of pieces) {
    budget.spend(piece, line);
    const texts = cutter.cut(toPlainLines(piece));
    if (texts.length > 0) budget.startRecord();
    yield take(texts);
  }
  yield take([cutter.rest]);
}

/** The text with "\n" for every line end, and without the separator that a text sequence puts before each record. */
function toPlainLines(piece: string): string {
  if (piece.includes("\x1e")) addLoss("lacks the record separators of a JSON text sequence");
  return unifyLineEnds(piece).replaceAll("\x1e", "");
}

function parseLine(text: string, line: number, parse: (text: string) => unknown): unknown {
  try {
    return parse(text);
  } catch (error) {
    throw syntaxFailure(error, line);
  }
}

/** Lets go of each record as soon as it is whole, so a document may be larger than memory. */
class DocumentReader {
  /** The keys of the first value, if it may be a table without a list of records. */
  readonly memberOrder: Set<string>[] = [];
  /** The object around a list of features, once it has ended. */
  collection?: Fields;
  private readonly tokenizer: ExactTokenizer;
  private batch: Batch<unknown> = { rows: [], lines: [] };
  /** The geometries of TopoJSON wait here for the transform, which may follow them. */
  private held: Batch<unknown> = { rows: [], lines: [] };
  private line = 1;
  /** The first line of each open object or array, by depth. The entry after those is for the one closed last. */
  private readonly starts: number[] = [];
  private depth = 0;
  private readonly budget = new RecordBudget();
  private hasRecords = false;
  private hasArrays = false;

  constructor(
    list: RecordList | undefined,
    private readonly options: ReadOptions,
    private readonly isHeader: HeaderTest,
  ) {
    const parser = new TokenParser({ paths: pathsOf(list), separator: "" });
    const isHeld = list !== undefined && isLayer(list.path) && needsCoordinates(options);
    const pass = options.verbatim ? feedInOrder : feed;
    this.tokenizer = new ExactTokenizer(options.verbatim);
    let previous: unknown;
    this.tokenizer.onToken = (info) => {
      const { token } = info;
      if (list && this.depth === 0 && previous !== undefined) addLoss("joins several JSON documents into one");
      if (token === TokenType.LEFT_BRACE || token === TokenType.LEFT_BRACKET) this.starts[this.depth++] = this.line;
      if (token === TokenType.RIGHT_BRACE || token === TokenType.RIGHT_BRACKET) this.depth--;
      if (token === TokenType.COLON && !list && !this.hasRecords && this.depth <= MAX_LABEL_DEPTH) {
        while (this.memberOrder.length < this.depth) this.memberOrder.push(new Set());
        this.memberOrder[this.depth - 1]?.add(String(previous));
      }
      previous = info.value;
      pass(parser, info);
    };
    parser.onValue = ({ value, parent, stack }) => {
      if (parent !== undefined && list?.path.some((key, at) => stack[at + 1].key !== key)) return;
      if (Array.isArray(parent)) parent.pop();
      if (parent === undefined && list && holdsList(value, list)) return this.checkWrapper(value, list);
      this.hasRecords = true;
      this.hasArrays ||= Array.isArray(value);
      this.budget.startRecord();
      const { rows, lines } = isHeld ? this.held : this.batch;
      rows.push(value);
      lines.push(isFields(value) || Array.isArray(value) ? this.starts[this.depth] : this.line);
    };
  }

  async *readAll(pieces: AsyncIterable<string>): AsyncGenerator<Batch<unknown>> {
    for await (const piece of pieces) yield this.read(piece);
    this.end();
    yield this.held;
  }

  private read(piece: string): Batch<unknown> {
    this.batch = { rows: [], lines: [] };
    this.budget.spend(piece, this.line);
    const texts = toPlainLines(piece).split("\n");
    texts.forEach((text, at) => {
      if (at > 0) {
        this.write("\n");
        this.line++;
      }
      // Files that were joined bring a byte-order mark each.
      this.write(this.depth === 0 ? text.trimStart() : text);
    });
    return this.batch;
  }

  private end(): void {
    if (this.depth > 0) throw new Failure(`line ${this.line}: The JSON stops short. The input may have been cut off.`);
    try {
      this.tokenizer.end();
    } catch (error) {
      throw syntaxFailure(error, this.line);
    }
  }

  private write(text: string): void {
    try {
      this.tokenizer.write(text);
    } catch (error) {
      throw error instanceof Failure ? error : syntaxFailure(error, this.line);
    }
  }

  /** Checks the rest of the object around the records, which may show that they were misread. */
  private checkWrapper(wrapper: unknown, list: RecordList): void {
    const text = toLiteral(wrapper);
    const rival = findRival(text, list, this.isHeader);
    if (rival) {
      const [one, other] = [list.path, rival].map((path) => quote(path.join(".")));
      throw new Failure(`The rows may be in ${one} or in ${other}. Save one list by itself.`);
    }
    if (list.path.at(-1) === "features") this.collection ??= valueAt(wrapper, list.path.slice(0, -1)) as Fields;
    if (isLayer(list.path)) addLoss("is no longer TopoJSON, and lacks any arcs, transform and other layers");
    else if (!isCollection(list)) addLostWrapper(wrapper as Fields, list.path);
    if (!needsCoordinates(this.options)) return;

    const lateNames = this.hasArrays && !list.names && !this.options.header && findNames(text, list.path);
    if (lateNames && isForPoints(this.options) && !/^x,y(,z)?$/i.test(String(lateNames))) {
      throw new Failure(
        "The names of the columns follow the rows. Put them first, or pass --header none and --columns.",
      );
    }
    const transform = transformOf(wrapper);
    if (transform && !isLayer(list.path)) {
      throw new Failure('The coordinates are scaled by a "transform". Save the points as GeoJSON or CSV.');
    }
    this.held.rows.forEach((geometry, at) => {
      if (transform) applyTransform(geometry, transform);
      this.batch.rows.push(geometry);
      this.batch.lines.push(this.held.lines[at]);
    });
    this.held = { rows: [], lines: [] };
  }
}

/** Whether the object around the list is one that whole features keep. */
function isCollection({ path }: RecordList): boolean {
  return String(path) === "features";
}

/** Whether a top-level value is the one around the records, and not a record. */
function holdsList(value: unknown, list: RecordList): boolean {
  return Array.isArray(valueAt(value, list.path));
}

function valueAt(document: unknown, path: readonly string[]): unknown {
  return path.reduce((fields, key) => Object(fields)[key], document);
}

/** A copy of a point, too, must have its true coordinates. */
function needsCoordinates(options: ReadOptions): boolean {
  return isForPoints(options) || options.verbatim === true;
}

/** What the parser is to hand over: the records, and any object around their list, to look for a rival in it. */
function pathsOf(list: RecordList | undefined): string[] {
  if (!list) return ["$"];
  // A path cannot spell a key with a dot, so it matches any key there, and the reader picks out the right one.
  const records = ["$", ...list.path.map((key) => (/^[^.]+$/.test(key) ? key : "*")), "*"].join(".");
  return list.path.length === 0 ? [records] : ["$", records];
}

function syntaxFailure(error: unknown, line: number): Failure {
  // The streaming parser adds its state, and a position that counts from the start of a piece.
  const reason = (error as Error).message
    .replace(/ (at (chunk )?position "|in state ).*/s, "")
    .replace(/ is not valid JSON$/, "")
    .replace(/\p{Cc}/gu, " ");
  return new Failure(`line ${line}: This is not valid JSON: ${reason}.`);
}
