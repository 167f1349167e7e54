// Reads numbers from text. A value such as "1,234" is first read as a fraction and marked as in doubt. When the input
// ends, the other values have usually shown which decimal mark it uses.

import { parseAmount, shiftPoint } from "../amounts";
import { Failure, quote } from "../failure";
import { parseNumber, parsePlain, type DecimalMark } from "../numbers";
import type { Row } from "../read/sheet";
import { NumberList } from "../store/number-list";
import { say } from "../terminal";
import {
  AMPLE_PROOFS,
  isThousands,
  markOfPlain,
  markShownBy,
  MarkWatcher,
  type Doubt,
  type Proofs,
} from "./decimal-marks";

/** Reads the numbers of one input, which share one decimal mark. */
export class DecimalReader {
  private readonly proofs: Proofs = {};
  private proofCount = 0;
  private readonly doubts = new Map<DecimalMark, Doubt & { readonly slots: NumberList }>();
  private readonly others: MarkWatcher;
  /** The mark that the fast path tries. */
  private likely: DecimalMark;
  /** The first amount with a unit in each column. */
  private readonly units = new Map<number, { readonly unit: string; readonly example: string }>();
  private hasNotedSign = false;

  /** `locate` names the line that is being read, and a column in it. */
  constructor(
    private readonly given: DecimalMark | undefined,
    private readonly locate: (column: number) => string,
  ) {
    this.likely = given ?? ".";
    this.others = new MarkWatcher((column, text) => this.describe(column, text));
  }

  /** The value of a bare number, or NaN. It is to be stored at `slot` of the array that {@link settle} gets. */
  read(text: string, slot: number, column: number, cell = text, currency?: string): number {
    const plain = parsePlain(text, this.likely);
    const isPlain = !Number.isNaN(plain);
    if (this.given) return isPlain ? plain : parseNumber(text, this.given);

    const shown = isPlain ? markOfPlain(text, this.likely) : markShownBy(text);
    if (shown === undefined) return isPlain ? plain : parseNumber(text, ".");
    const mark = isPlain ? this.likely : shown !== "either" ? shown : /[,，]/.test(text) ? "," : ".";
    if (shown === "either") this.doubt(mark, slot, column, cell, currency);
    else {
      (this.proofs[mark] ??= { count: 0, example: this.describe(column, cell) }).count++;
      this.proofCount++;
    }
    this.likely = mark;
    return isPlain ? plain : parseNumber(text, mark);
  }

  /** Like {@link read}, for text that is no bare number but may be an amount, such as "$5", "(5)" or "5%". */
  readAmount(text: string, slot: number, column: number): number {
    const amount = parseAmount(text);
    if (!amount) return NaN;
    const { number, unit } = amount;
    const value = this.read(number, slot, column, text, unit === "%" ? undefined : unit);
    if (Number.isNaN(value)) return NaN;
    if (unit) this.checkUnit(unit, column, text);
    if (!this.hasNotedSign && /\(|\d\s*-\s*$/.test(text)) {
      this.hasNotedSign = true;
      say(`${this.describe(column, text)} is read as negative, as are others like it.`);
    }
    return unit === "%" ? shiftPoint(value, -2) : value;
  }

  /** Takes note of the decimal marks in a row, outside the columns that are read. */
  watch(cells: Row, own: readonly number[]): void {
    if (!this.given && this.proofCount < AMPLE_PROOFS) this.others.watch(cells, own);
  }

  /** Forgets the values from `slot` on. */
  discard(slot: number): void {
    for (const doubt of this.doubts.values()) {
      const { slots } = doubt;
      for (; slots.length > 0 && slots.at(slots.length - 1) >= slot; doubt.count--) slots.length--;
      if (doubt.count === 0) this.doubts.delete(doubt.mark);
    }
  }

  /** Corrects the values in doubt, or refuses them. */
  settle(values: Float64Array, delimiter: string | undefined): void {
    const doubts = [...this.doubts.values()];
    const evidence = { own: this.proofs, others: this.others.proofs, doubts, delimiter };
    for (const doubt of doubts) {
      if (!isThousands(doubt, evidence)) continue;
      for (const slot of doubt.slots.view()) values[slot] = shiftPoint(values[slot], 3);
    }
    const { ".": point, ",": comma } = this.proofs;
    if (!point || !comma) return;
    const reading = doubts.length > 0 ? ` ${doubts[0].example} is read as a fraction (--decimal).` : "";
    say(`Decimal points and commas both occur, as in ${point.example} and ${comma.example}.${reading}`);
  }

  private doubt(mark: DecimalMark, slot: number, column: number, cell: string, currency?: string): void {
    const followsProof = this.proofs[mark] !== undefined;
    let doubt = this.doubts.get(mark);
    if (!doubt) {
      doubt = { mark, count: 0, example: this.describe(column, cell), currency, followsProof, slots: new NumberList() };
      this.doubts.set(mark, doubt);
    }
    doubt.count++;
    // A mark that has been proven is never taken for thousands, so its values will need no correction.
    if (!followsProof) doubt.slots.push(slot);
  }

  /** Leaving out the rows of one currency would be no cure, so this stops even with `--skip-invalid`. */
  private checkUnit(unit: string, column: number, text: string): void {
    const first = this.units.get(column);
    if (first?.unit === unit) return;
    const example = this.describe(column, text);
    if (first) {
      const kinds = unit === "%" || first.unit === "%" ? "money and percentages" : "two currencies";
      throw new Failure(`A column holds ${kinds}: ${first.example} and ${example}. Convert them to one unit first.`);
    }
    this.units.set(column, { unit, example });
    say(
      unit === "%"
        ? `${example} is read as hundredths, as are others like it. A number without "%" is not.`
        : `${example} is read without its currency, as are others like it.`,
    );
  }

  private describe(column: number, text: string): string {
    return `${this.locate(column)}: ${quote(text.trim())}`;
  }
}
