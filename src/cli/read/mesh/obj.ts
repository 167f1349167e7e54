// The vertices of Wavefront OBJ.

import { Failure, quote } from "../../failure";
import { addLoss } from "../../losses";
import { say } from "../../terminal";
import { isForPoints, type ReadOptions, type Sheet } from "../sheet";
import { readVertexLines, takeSample } from "./vertices";

const VERTEX = /^[ \t]*v([ \t]+[-+.\d]\S*){3}/m;

/** The statements of the format, other than "v". */
const OTHER_KEYWORDS = new Set(
  [
    "vt vn vp f fo l p g o s mg mtllib usemtl maplib usemap",
    "cstype deg bmat step curv curv2 surf parm trim hole scrv sp end con",
    "bevel c_interp d_interp lod shadow_obj trace_obj ctech stech",
  ].flatMap((list) => list.split(" ")),
);

/** What the numbers after the position are, by how many there are. */
const EXTRA_NAMES: Partial<Record<number, string[]>> = { 1: ["w"], 3: ["red", "green", "blue"] };

/** Whether text that starts so is OBJ. A table of keys may look the same, so for keys the file's name must say so. */
export function isObj(start: string, options: ReadOptions): boolean {
  const isNamed = /\.obj$/i.test(options.file);
  if (!(isNamed || isForPoints(options)) || !VERTEX.test(start)) return false;
  const lines = start.replace(/\\[ \t]*\n/g, " ").split("\n");
  const keywords = lines.slice(0, -1).flatMap((line) => /^\s*([^\s#]+)/.exec(line)?.[1] ?? []);
  return isNamed || keywords.every((keyword) => keyword === "v" || OTHER_KEYWORDS.has(keyword));
}

/** A row for each vertex. The keyword is its first column, so that positions count as they do in the text. */
export async function openObj(pieces: AsyncIterable<string>): Promise<Sheet> {
  let isContinued = false;
  function read(words: string[], line: number): string[] | undefined {
    const isRest = isContinued;
    isContinued = words.at(-1)!.endsWith("\\");
    if (isRest || OTHER_KEYWORDS.has(words[0])) return undefined;
    if (words[0] !== "v") throw new Failure(`line ${line}: ${quote(words[0])} is no statement of OBJ. Correct it.`);
    if (isContinued) throw new Failure(`line ${line}: The vertex goes on in the next line. Join the two.`);
    return words;
  }
  say("Reading the vertices of OBJ.");
  addLoss("lacks all of the mesh but its vertices, such as faces and comments");
  const { sample, batches } = await takeSample(readVertexLines(pieces, read));
  const names = ["keyword", "x", "y", "z"];
  const extras = Math.max(0, ...sample.map((row) => row.length - names.length));
  names.push(...(EXTRA_NAMES[extras] ?? Array<string>(extras).fill("")));
  return { format: "XYZ", hasImpliedNames: true, names, maxCells: Infinity, sample, batches };
}
