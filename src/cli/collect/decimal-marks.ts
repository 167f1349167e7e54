// "1,234" is a thousand times more in London than in Paris. This weighs what a file shows of its decimal mark.

import { parseAmount } from "../amounts";
import { Failure } from "../failure";
import { isNumber, parseNumber, parsePlain, type DecimalMark } from "../numbers";
import type { Row } from "../read/sheet";
import { say } from "../terminal";

/** Some cells of one kind. */
export interface CellTally {
  count: number;
  /** The location and text of the first. */
  readonly example: string;
}

/** For each mark, the cells that can only be read with it. */
export type Proofs = Partial<Record<DecimalMark, CellTally>>;

/** The cells that may have a mark either before a fraction or between thousands. */
export interface Doubt extends CellTally {
  readonly mark: DecimalMark;
  /** The currency of the first, if it has one. */
  readonly currency?: string;
  /** Whether a cell before the first had proven the mark. */
  readonly followsProof: boolean;
}

/** All that a file shows of its mark. */
export interface Evidence {
  /** From the columns that are read, which count before the others. */
  readonly own: Proofs;
  readonly others: Proofs;
  readonly doubts: readonly Doubt[];
  readonly delimiter?: string;
}

const OTHER_MARK = { ".": ",", ",": "." } as const;
const [POINT, COMMA] = [".", ","].map((mark) => mark.charCodeAt(0));
const MARK_NAMES = { ".": "point", ",": "comma" };

/**
 * Of numbers with three decimals, one in ten ends in a zero. Written without it, as "1,23", it proves the mark. So proofs
 * that are much rarer than one in ten are more likely typing errors.
 */
const DOUBTS_PER_PROOF = 20;

/** This many proofs cannot be typing errors, so the search for more stops. */
export const AMPLE_PROOFS = 1000;

/** Nobody writes these with three decimals after a comma. */
const POINT_CURRENCIES = /^(\$|¥|USD|GBP|INR|JPY|CNY)$/;

const ASK = "Pass --decimal comma or --decimal point.";

/** What the spelling of a number shows: the one mark that it can have, "either" if the mark matters, or nothing. */
export function markShownBy(text: string): DecimalMark | "either" | undefined {
  const mark = text.includes(",") ? "," : ".";
  if (!Number.isNaN(parsePlain(text, mark))) return markOfPlain(text, mark);
  const [byPoint, byComma] = [parseNumber(text, "."), parseNumber(text, ",")];
  if (Object.is(byPoint, byComma)) return undefined;
  return Number.isNaN(byComma) ? "." : Number.isNaN(byPoint) ? "," : "either";
}

/** The same for text that `parsePlain` reads with that mark. */
export function markOfPlain(text: string, mark: DecimalMark): DecimalMark | "either" | undefined {
  const start = text[0] === "-" ? 1 : 0;
  const digits = text.length - start - ".000".length;
  if (digits >= 1 && digits <= 3 && text[start + digits] === mark) return text[start] === "0" ? mark : "either";
  return text.includes(mark) ? mark : undefined;
}

/** Whether the cells in doubt are thousands, and not fractions. Refuses to guess where the file does not show it. */
export function isThousands(doubt: Doubt, evidence: Evidence): boolean {
  const shown = shownMark(doubt, evidence);
  if (!shown) return presumeThousands(doubt, evidence);
  if (shown === doubt.mark) return false;
  say(`${doubt.example} is read as thousands, as other values have a decimal ${MARK_NAMES[shown]} (--decimal).`);
  return true;
}

/** The mark that the cells show, if they show any. One odd cell never decides for many. */
function shownMark(doubt: Doubt, { own, others, delimiter }: Evidence): DecimalMark | undefined {
  const usual = delimiter === ";" ? "," : ".";
  const [same, other] = [doubt.mark, OTHER_MARK[doubt.mark]];
  const isFractionByDefault = same === "." || same === usual;
  const isOwn = Boolean(own[same] ?? own[other]);
  const { [same]: pro, [other]: contra } = isOwn ? own : others;
  if (pro && contra) {
    const isAhead = pro.count > contra.count || (pro.count === contra.count && isFractionByDefault);
    if (isOwn ? doubt.followsProof && isAhead : same === usual) return same;
    throw new Failure(
      `${doubt.example} may be a fraction or thousands, as ${pro.example} and ${contra.example} have different decimal marks. Correct the odd one. ${ASK}`,
    );
  }
  const proof = pro ?? contra;
  if (!proof) return undefined;
  const shown = pro ? same : other;
  const isContested = others[other] !== undefined && same !== usual;
  if (pro && isFractionByDefault && !isContested) return same;

  const count = (own[shown]?.count ?? 0) + (others[shown]?.count ?? 0);
  const isRare = count < AMPLE_PROOFS && doubt.count > DOUBTS_PER_PROOF * count;
  const isOdd = shown === usual ? isRare && count <= 2 : isRare || (count === 1 && doubt.count > 1);
  // Another column may hold lists such as "3,4" or versions such as "1.2", so it cannot overrule the delimiter.
  const defiesDelimiter = !isOwn && same === usual && (delimiter === "," || delimiter === ";");
  if (!isOdd && !defiesDelimiter) return shown;
  throw new Failure(
    `${proof.example} has a decimal ${MARK_NAMES[shown]}, which is too little to show whether ${doubt.example} is a fraction or thousands. Correct it if it is a slip. ${ASK}`,
  );
}

/** Where no cell shows the mark, a currency or semicolons between the fields may. */
function presumeThousands({ mark, example, currency }: Doubt, { doubts, delimiter }: Evidence): boolean {
  const isAlone = doubts.length === 1;
  if (isAlone && mark === "," && POINT_CURRENCIES.test(currency ?? "")) {
    say(`${example} is read as thousands. If it is a fraction, pass --decimal comma.`);
    return true;
  }
  if (!isAlone || currency || (mark === "," && delimiter !== ";")) {
    throw new Failure(`${example} may be a fraction or thousands. ${ASK}`);
  }
  if (delimiter === ";") {
    say(`${example} is read as a fraction. If it is thousands, pass --decimal ${MARK_NAMES[OTHER_MARK[mark]]}.`);
  }
  return false;
}

/** Looks for decimal marks in the columns that a command does not read. */
export class MarkWatcher {
  /** A column has null once it has shown that it holds something other than numbers, such as dates or lists. */
  private readonly columns: (Proofs | null | undefined)[] = [];
  private hasAmpleProofs = false;

  constructor(private readonly describe: (column: number, text: string) => string) {}

  watch(cells: Row, own: readonly number[]): void {
    if (this.hasAmpleProofs) return;
    for (let column = 0; column < cells.length; column++) {
      const cell = cells[column];
      if (typeof cell !== "string" || this.columns[column] === null) continue;
      if (!hasPointOrComma(cell) || own.includes(column)) continue;
      const shown = isIpAddress(cell) ? undefined : (markShownBy(cell) ?? markOfAmount(cell));
      if (shown === undefined) this.columns[column] = null;
      else if (shown !== "either") {
        const tally = ((this.columns[column] ??= {})[shown] ??= { count: 0, example: this.describe(column, cell) });
        if (++tally.count === AMPLE_PROOFS) this.hasAmpleProofs = true;
      }
    }
  }

  get proofs(): Proofs {
    const sum = (mark: DecimalMark) => {
      const tallies = this.columns.flatMap((proofs) => proofs?.[mark] ?? []);
      return tallies[0] && { ...tallies[0], count: tallies.reduce((total, { count }) => total + count, 0) };
    };
    return { ".": sum("."), ",": sum(",") };
  }
}

/** On short cells, one loop is quicker than two calls of `includes`. */
function hasPointOrComma(text: string): boolean {
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === POINT || code === COMMA) return true;
  }
  return false;
}

/** An IP address may look like billions. */
function isIpAddress(text: string): boolean {
  return /^\d+(\.\d+){3}$/.test(text);
}

function markOfAmount(text: string): DecimalMark | "either" | undefined {
  const number = parseAmount(text)?.number ?? "";
  return isNumber(number) ? (markShownBy(number) ?? "either") : undefined;
}
