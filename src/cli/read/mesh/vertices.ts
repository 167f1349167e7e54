// What the readers of meshes share.

import { checkRecordLength } from "../../limits";
import { SAMPLE_ROWS, type Batch, type Row } from "../sheet";
import { LineCutter, peek, unifyLineEnds } from "../stream";

/** Reads the words of a line. It gives a row if the line is a vertex. */
type LineReader = (words: string[], line: number) => Row | undefined;

/** The vertices in lines of words. Blank lines are passed over, and so is all that follows a "#". */
export async function* readVertexLines(pieces: AsyncIterable<string>, read: LineReader): AsyncGenerator<Batch> {
  const cutter = new LineCutter();
  let line = 0;
  function take(texts: string[]): Batch {
    const batch: Batch = { rows: [], lines: [] };
    for (const text of texts) {
      line++;
      const words = (text.includes("#") ? text.slice(0, text.indexOf("#")) : text).match(/\S+/g);
      const row = words && read(words, line);
      if (!row) continue;
      batch.rows.push(row);
      batch.lines.push(line);
    }
    return batch;
  }
  for await (const piece of pieces) {
    yield take(cutter.cut(unifyLineEnds(piece)));
    checkRecordLength(cutter.rest.length, line + 1);
  }
  yield take([cutter.rest]);
}

/** The first rows, and all of them. */
export async function takeSample(
  stream: AsyncGenerator<Batch>,
): Promise<{ sample: Row[]; batches: AsyncIterable<Batch> }> {
  let count = 0;
  const { head, all } = await peek(stream, ({ rows }) => (count += rows.length) >= SAMPLE_ROWS);
  return { sample: head.flatMap(({ rows }) => rows).slice(0, SAMPLE_ROWS), batches: all };
}
