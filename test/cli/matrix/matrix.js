// Takes every reader to every writer, with every kind of cell, and has another program read the results.
//
// That program gives a file as an object with a list for each column, in which a cell is null or `[type, text]`. The
// types are those of cells.json. It lifts the members of "properties" and "key" into columns of their own.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { runOn } from "../run.js";
import { inputsIn, JSON_TYPES, KINDS } from "./inputs.js";

export const directory = mkdtempSync(join(tmpdir(), "semisort-matrix-"));
afterAll(() => rmSync(directory, { recursive: true }));

const ENDINGS = ["csv", "tsv", "json", "jsonl", "geojson", "parquet"];

/** A cell reaches a writer in one of three ways: in a whole row, as a copy that was stored, or as a key. */
const COMMANDS = {
  dedupe: () => [],
  nearest: (names) => ["--with", String(names)],
  group: (names) => ["--by", String(names)],
};

const CASES = (await inputsIn(directory)).flatMap((input) =>
  Object.keys(COMMANDS).flatMap((command) =>
    ENDINGS.map((ending) => ({
      ...input,
      command,
      ending,
      path: join(directory, `${input.file}-${command}.${ending}`),
    })),
  ),
);

/** Declares the tests. `readAll` gives, for each of some paths, the file's columns or the text of an error. */
export function testMatrix(readAll) {
  const results = new Map();
  beforeAll(async () => {
    for (const { file, content, names, command, path } of CASES) {
      const line = [command, ...COMMANDS[command](names), "--raw", "-o", path];
      const { failure } = await runOn(line, { [file]: content }).catch((error) => ({ failure: error.stack }));
      if (failure) results.set(path, failure);
    }
    const paths = CASES.map(({ path }) => path).filter((path) => !results.has(path));
    (await readAll(paths)).forEach((columns, at) => results.set(paths[at], columns));
  }, 300_000);

  test.each(CASES)("$command takes $file to $ending", ({ file, names, command, ending, path, ...input }) => {
    // The keys of a workbook are compared, and so written, as text.
    const holds = command === "group" && file.endsWith(".xlsx") ? "text" : input.holds;
    const columns = results.get(path);
    if (typeof columns === "string") throw new Error(columns);
    for (const name of names) {
      const kind = KINDS[name];
      const expected = kind.cells.map((text) => text && [typeAfter(kind, holds, ending), valueOf(kind, text)]);
      // Text has no null, but only an empty cell.
      const read = (cell) =>
        cell === null || (holds === "text" && cell[1] === "") ? null : [cell[0], valueOf(kind, cell[1])];
      expect.soft(columns[command === "nearest" ? `${name}_i` : name]?.map(read), name).toEqual(expected);
    }
    if (ending === "geojson" && command === "dedupe") {
      const positions = columns.geometry.map(([, text]) => JSON.parse(text).coordinates.slice(0, 2));
      expect(positions).toEqual(KINDS.x.cells.map((x, row) => [Number(x), Number(KINDS.y.cells[row])]));
    }
  });
}

/** A cell keeps its type if both formats have it, and is text if not. JSON inside Parquet counts as text. */
function typeAfter({ type }, holds, ending) {
  if (holds === "text" || ending === "csv" || ending === "tsv") return "text";
  if (ending === "parquet" && holds === "own") return type;
  return JSON_TYPES.includes(type) && !(ending === "parquet" && type === "nested") ? type : "text";
}

/** The same for any two spellings of one value. */
function valueOf({ type, sql }, text) {
  if (sql === "bigint") return text;
  if (type === "number") return Number(text.replace(/inf$/, "Infinity"));
  if (type === "nested") return JSON.parse(text);
  if (type === "timestamp") return text.replace(" ", "T").replace(/\+00(:00)?$/, "Z");
  return type === "text" ? text : text.toLowerCase();
}
