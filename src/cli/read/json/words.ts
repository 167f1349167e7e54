// JSON has no NaN and no Infinity, but Python writes those words for such floats. They are put right in the text, before
// any parser sees it.

import { addLoss } from "../../losses";

/** The space keeps a number from joining a digit before it. 1e999 is too large for a float, and so is infinite. */
const STANDARD: Record<string, string> = { NaN: "null", Infinity: " 1e999", "-Infinity": " -1e999" };

/** An escape, a quote or a word. The group matches one of them that the end of the text may have cut off. */
const TOKEN = /\\.|"|NaN|-?Infinity|(\\|-|Na?|-?I[a-z]{0,6})$/gs;

/** Respells the words outside strings, in text that comes in pieces. */
export class WordRespeller {
  private isInString = false;
  /** The end of the last piece, which the next one may complete. */
  private rest = "";

  /** The whole text, in standard JSON. */
  async *respellAll(pieces: AsyncIterable<string>): AsyncGenerator<string> {
    for await (const piece of pieces) yield this.respell(piece);
    yield this.rest;
  }

  /** The next piece in standard JSON, without an end that is still in doubt. */
  respell(piece: string): string {
    const text = this.rest + piece;
    this.rest = "";
    // No string spans lines. So without a word to respell, only the last line matters, for the quote it may leave open.
    const from = /NaN|Infinity/.test(text) ? 0 : text.lastIndexOf("\n") + 1;
    if (from > 0) this.isInString = false;
    return text.slice(0, from) + text.slice(from).replace(TOKEN, (token, cut) => this.respellToken(token, cut));
  }

  private respellToken(token: string, cut: string | undefined): string {
    if (cut) {
      this.rest = cut;
      return "";
    }
    if (token === '"') this.isInString = !this.isInString;
    const standard = !this.isInString && STANDARD[token];
    if (standard) addLoss(`has ${standard.trim()} in place of ${token}`);
    return standard || token;
  }
}
