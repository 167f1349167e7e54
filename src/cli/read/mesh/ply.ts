// The vertices of PLY, in text or binary. The other elements are read too, to be sure that the file is whole.

import { counted, Failure, quote } from "../../failure";
import { checkRowCount, limits } from "../../limits";
import { addLoss } from "../../losses";
import { say } from "../../terminal";
import { END_OF_HEADER, parseHeader, type Element, type Header } from "./ply-header";
import type { Batch, Row, Sheet } from "../sheet";
import { LINE_END, peek } from "../stream";
import { readVertexLines, takeSample } from "./vertices";

const MAX_HEADER_LENGTH = 2 ** 20;

/** Opens PLY in text. Its cells are text, and the numbers of a list stand in one, between blanks. */
export async function openTextPly(pieces: AsyncGenerator<string>): Promise<Sheet> {
  const { header, lines, all } = await readHeader(pieces, String);
  const cursor = new Cursor(header);
  function read(words: string[], line: number): Row | undefined {
    if (line <= lines) return undefined;
    const { element } = cursor;
    if (!element) throw excess(`line ${line}: `);
    const cells = cellsOf(words, element);
    if (!cells) {
      const fault = `The numbers are not those that the header of PLY lists for a ${quote(element.name)}`;
      throw new Failure(`line ${line}: ${fault}. The file is cut or damaged.`);
    }
    cursor.advance();
    return element === header.vertex ? cells : undefined;
  }
  async function* batches(): AsyncGenerator<Batch> {
    yield* readVertexLines(all, read);
    cursor.checkEnd();
  }
  return toSheet("XYZ", header, batches());
}

/** Opens binary PLY. Its cells are numbers, and lists of them. */
export async function openBinaryPly(bytes: AsyncGenerator<Buffer>): Promise<Sheet> {
  const { header, text, all } = await readHeader(bytes, (chunk) => chunk.toString("latin1"));
  const isLittleEndian = /^\s*format\s+binary_little_endian/m.test(text);
  const cursor = new Cursor(header);
  async function* batches(): AsyncGenerator<Batch> {
    const records = new RecordReader(text.length, isLittleEndian);
    let row = 0;
    for await (const chunk of all) {
      records.append(chunk);
      const batch: Batch = { rows: [], lines: [] };
      for (let cells; cursor.element && (cells = records.read(cursor.element)); cursor.advance()) {
        if (cursor.element !== header.vertex) continue;
        batch.rows.push(cells);
        batch.lines.push(row++);
      }
      if (!cursor.element) records.checkEnd();
      yield batch;
    }
    cursor.checkEnd();
  }
  return toSheet("binary PLY", header, batches());
}

/** The header, its text and its number of lines, and the whole stream from the start. */
async function readHeader<Piece>(pieces: AsyncGenerator<Piece>, toText: (piece: Piece) => string) {
  let start = "";
  const { all } = await peek(pieces, (piece) => {
    start += toText(piece);
    // The last character may be the first half of a line end.
    return /end_header[ \t\r]*[^ \t\r]/.test(start) || start.length > MAX_HEADER_LENGTH;
  });
  const end = END_OF_HEADER.exec(start);
  if (!end) throw new Failure('The header of PLY has no "end_header" in its first MiB. The file is cut or damaged.');
  const lines = start.slice(0, end.index).split(LINE_END);
  const header = parseHeader(lines);
  checkRowCount(header.vertex.count, 1 + lines.findIndex((line) => /^\s*element\s+vertex\b/.test(line)));
  return { header, text: start.slice(0, end.index + end[0].length), lines: lines.length, all };
}

async function toSheet(format: Sheet["format"], { vertex }: Header, batches: AsyncGenerator<Batch>): Promise<Sheet> {
  say("Reading the vertices of PLY.");
  addLoss("lacks all of the mesh but its vertices, such as its header and faces");
  const names = vertex.properties.map(({ name }) => name);
  return { format, hasImpliedNames: true, names, maxCells: Infinity, ...(await takeSample(batches)) };
}

/** A cell for each property, if the words fit them. */
function cellsOf(words: string[], { properties }: Element): string[] | undefined {
  let at = 0;
  const cells = properties.map(({ lengthType }) => {
    const word = words[at++];
    return lengthType ? words.slice(at, (at += /^\d+$/.test(word) ? Number(word) : NaN)).join(" ") : word;
  });
  return at === words.length ? cells : undefined;
}

function excess(place = ""): Failure {
  return new Failure(`${place}The PLY file holds more than its header lists. It is damaged, or its counts are wrong.`);
}

/** Which element the next record belongs to. */
class Cursor {
  element: Element | undefined;
  private readonly later: Element[];
  private done = 0;

  constructor({ elements }: Header) {
    [this.element, ...this.later] = elements;
  }

  advance(): void {
    if (++this.done < this.element!.count) return;
    this.element = this.later.shift();
    this.done = 0;
  }

  checkEnd(): void {
    if (!this.element) return;
    const { name, count } = this.element;
    const place = `${this.done.toLocaleString("en-US")} of ${counted(count, "record")} of ${quote(name)}`;
    throw new Failure(`The PLY file is cut short, after ${place}. Fetch or save it again.`);
  }
}

/** Cuts binary records out of bytes that come in pieces. */
class RecordReader {
  private bytes: Buffer = Buffer.alloc(0);
  private view: DataView = new DataView(new ArrayBuffer(0));

  constructor(
    private position: number,
    private readonly isLittleEndian: boolean,
  ) {}

  append(chunk: Buffer): void {
    const used = Math.min(this.position, this.bytes.length);
    this.bytes = Buffer.concat([this.bytes.subarray(used), chunk]);
    this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length);
    this.position -= used;
  }

  /** The next record, if all of it has come. */
  read({ name, properties }: Element): Row | undefined {
    const { view, isLittleEndian } = this;
    const cells: unknown[] = [];
    let at = this.position;
    for (const { type, lengthType } of properties) {
      const { size, getter } = lengthType ?? type;
      if (at + size > view.byteLength) return undefined;
      const value = view[getter](at, isLittleEndian);
      at += size;
      if (!lengthType) {
        cells.push(value);
        continue;
      }
      if (!Number.isInteger(value) || value < 0 || value > limits.fields) {
        throw new Failure(`The PLY file is damaged: a list in a ${quote(name)} has the length ${value}.`);
      }
      if (at + value * type.size > view.byteLength) return undefined;
      const list: number[] = [];
      for (; list.length < value; at += type.size) list.push(view[type.getter](at, isLittleEndian));
      cells.push(list);
    }
    this.position = at;
    return cells;
  }

  /** Refuses anything after the last record but a line end, which some programs write. */
  checkEnd(): void {
    if (!/^\r?\n?$/.test(this.bytes.toString("latin1", this.position))) throw excess();
  }
}
