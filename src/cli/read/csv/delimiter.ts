// Detects the delimiter: splits the start of the input by each candidate, and takes the result most like a table.

import { isNumeric } from "../../numbers";
import { findLayout, SEPARATOR_LINE, type Layout, type Line } from "./layout";
import { BLANKS, WHOLE_LINES } from "./split";
import type { HeaderTest, ReadOptions } from "../sheet";

/** Those that are rarer inside a field come first, and win a tie. */
const DELIMITERS = ["\t", ";", "|", ","];

/** The layout under the delimiter that the user, the file or the evidence gives. */
export function chooseLayout(text: string, options: ReadOptions, isHeader: HeaderTest): Layout {
  const layOut = (delimiter: string) => findLayout(text, delimiter, options, isHeader);
  const declared = options.delimiter ?? SEPARATOR_LINE.exec(text)?.[1];
  if (declared) return layOut(declared);

  const layouts = DELIMITERS.filter((delimiter) => text.includes(delimiter)).map(layOut);
  const [best] = layouts
    .filter((layout) => fitOf(layout) > 0 || (layout.isNamed && layout.header!.fields > 1))
    .sort(
      (a, b) => Number(b.isNamed) - Number(a.isNamed) || fitOf(b) - fitOf(a) || numericFraction(b) - numericFraction(a),
    );
  const [blanks, single] = [layOut(BLANKS), layOut(WHOLE_LINES)];
  // One column of names may have blanks or commas in every row.
  if (single.isNamed && single.above.length === 0 && !(best?.isNamed && best.header!.fields > 1)) return single;
  if (best) return beats(blanks, best) ? blanks : best;
  if (fitOf(blanks) > 0 && (blanks.isNamed || blanks.numeric.length > 0)) return blanks;
  return [...layouts, blanks].find(({ crowdedLine }) => crowdedLine) ?? single;
}

/** Whether blanks are the better delimiter. Most text has some, so they must give more numbers, as in "1,5 2,5". */
function beats(blanks: Layout, other: Layout): boolean {
  if (blanks.isNamed !== other.isNamed) return blanks.isNamed && fitOf(blanks) > 0;
  return fitOf(blanks) >= fitOf(other) && numericFraction(blanks) > numericFraction(other);
}

/** Scores a delimiter: each row that it splits counts for it, and each that it leaves whole counts against it. */
function fitOf({ delimiter, header, body, width }: Layout): number {
  function vote({ cells, fields }: Line): number {
    // A stray quote can make one field of many rows.
    if (fields < 2) return cells[0].includes("\n") && cells[0].includes(delimiter) ? 0 : -1;
    if (delimiter !== BLANKS) return 1;
    if (cells.some((cell) => /[,;|]/.test(cell) && !isNumeric(cell))) return 0;
    return cells.length === width ? 1 : 0;
  }
  return (header ? [header, ...body] : body).reduce((sum, line) => sum + vote(line), 0);
}

/** The fraction of the filled cells that are numbers. */
function numericFraction({ body }: Layout): number {
  const cells = body.flatMap((line) => line.cells).filter(Boolean);
  return cells.filter(isNumeric).length / (cells.length || 1);
}
