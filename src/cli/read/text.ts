// Tells the formats that are text apart.

import { Failure } from "../failure";
import { checkRecordLength } from "../limits";
import { decode, hasByteOrderMark } from "./decode";
import { openDelimited } from "./csv";
import { readJson } from "./json";
import { isObj, openObj } from "./mesh/obj";
import { openTextPly } from "./mesh/ply";
import { tabulate } from "./json/records";
import { countLines, LINE_END, peek, peekBytes, unifyLineEnds } from "./stream";
import { SAMPLE_ROWS, type HeaderTest, type ReadOptions, type Sheet, type TextForm } from "./sheet";

/** A title in brackets, such as "[2024, north field]", does not match. */
const JSON_START =
  /^\s*(\{\s*["}]|\[\s*([[\]{"]|null|(-?\d[\d.e+-]*|nan|-?infinity)\s*,\s*([-\d"[{]|null|nan|infinity|true|false)))/i;
/** JSON has no comments, but JSON below one should be refused as such, and not be read as CSV. */
const LEADING_COMMENTS = /^(\s*(#|\/\/|\/\*|```).*\n)+/;
const JSON_FILE = /\.(geo|nd)?jsonl?$/i;

const PLY_START = /^ply\s+((comment|obj_info).*\s+)*format\s+ascii/;

/** A line that is neither empty nor a comment. */
const ROW_START = /[\r\n][^\r\n#]/g;

/** With very long lines, the head ends here, although it holds fewer than a sample. */
const MAX_HEAD_LENGTH = 2 ** 22;

/** Opens text, and tells its format from its content. */
export async function openText(
  bytes: AsyncGenerator<Buffer>,
  options: ReadOptions,
  isHeader: HeaderTest,
): Promise<Sheet> {
  const wantedRows = SAMPLE_ROWS + (typeof options.header === "number" ? options.header : 0);
  let [rows, length] = [0, 0];
  const stored = await peekBytes(bytes);
  const pieces = decode(stored.all, options.encoding);
  const { head, all, isWhole } = await peek(pieces, (piece) => {
    rows += piece.match(ROW_START)?.length ?? 0;
    length += piece.length;
    return rows > wantedRows || length > MAX_HEAD_LENGTH;
  });
  const start = head.join("");
  if (isWhole && start.trim() === "") throw new Failure("The input is empty.");
  const textForm = { hasByteOrderMark: hasByteOrderMark(stored.start), lineEnd: lineEndOf(start) };
  return Object.assign(await openFormat(all, start, isWhole, options, isHeader), { textForm });
}

/** The first line end. One in quotes counts only if there is no other, as Excel ends lines in a cell otherwise. */
function lineEndOf(start: string): TextForm["lineEnd"] {
  const firstIn = (text: string) => text.matchAll(LINE_END).next().value?.[0];
  const end = firstIn(start.slice(0, MAX_HEAD_LENGTH).replace(/"[^"]*"/g, "")) ?? firstIn(start) ?? "\n";
  return end === "\n" || end === "\r" ? end : "\r\n";
}

async function openFormat(
  all: AsyncGenerator<string>,
  start: string,
  isWhole: boolean,
  options: ReadOptions,
  isHeader: HeaderTest,
): Promise<Sheet> {
  const text = unifyLineEnds(start).replaceAll("\x1e", "").replace(LEADING_COMMENTS, "");
  if (!options.delimiter && (JSON_START.test(text) || (JSON_FILE.test(options.file) && /^\s*[[{]/.test(text)))) {
    return tabulate(await readJson(all, text, options, isHeader), options, isHeader);
  }
  if (PLY_START.test(text)) return openTextPly(all);
  if (isObj(text, options)) return openObj(all);
  if (isWhole || countLines(start) > 1) return openDelimited(all, start, isWhole, options, isHeader);
  const longer = await peekTwoLines(all);
  return openDelimited(longer.all, longer.head.join(""), longer.isWhole, options, isHeader);
}

/** Delimited text cannot be judged by less than a header and a row, however long they are. */
function peekTwoLines(pieces: AsyncGenerator<string>) {
  let [lines, length] = [0, 0];
  return peek(pieces, (piece) => {
    const ends = countLines(piece);
    length = ends > 0 ? 0 : length + piece.length;
    checkRecordLength(length, lines + 1);
    return (lines += ends) > 1;
  });
}
