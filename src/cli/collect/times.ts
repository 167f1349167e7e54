// The earliest and latest values of `group`. They are given back as the input had them, with their zone and type.

import { Failure, quote } from "../failure";
import type { Groups } from "../library";
import type { Moment } from "../moments";
import { toText } from "../cells";
import type { Sheet } from "../read/sheet";
import { NumberList } from "../store/number-list";
import { RowStore } from "../store/row-store";

/** The values of a column of dates or times that are not missing. */
export class TimeColumn {
  private readonly cells: RowStore;
  private readonly rows = new NumberList();
  private readonly seconds = new NumberList();
  private readonly fractions = new NumberList();
  private first?: { readonly kind: Moment["kind"]; readonly example: string };

  /** `locate` names the line and column of the cell that is being added. */
  constructor(
    sheet: Sheet,
    private readonly locate: () => string,
  ) {
    this.cells = new RowStore(sheet);
  }

  get length(): number {
    return this.rows.length;
  }

  /** Keeps a cell with its moment, and the index of its row among the valid ones. */
  push(cell: unknown, { kind, seconds, fraction }: Moment, row: number): void {
    if (kind !== this.first?.kind) {
      const example = `${this.locate()}: ${quote(toText(cell))} is ${kind}`;
      if (this.first) throw new Failure(`${example}, but ${this.first.example}. They have no order. Write both alike.`);
      this.first = { kind, example };
    }
    this.cells.push([typeof cell === "string" ? cell.trim() : cell]);
    this.rows.push(row);
    this.seconds.push(seconds);
    this.fractions.push(fraction);
  }

  /** Gives the earliest or latest cell of a group, or null. Of equal moments, it is the first. */
  extremes({ codes, count }: Groups, total: "min" | "max"): (group: number) => unknown {
    const { rows, seconds, fractions } = this;
    const direction = total === "min" ? -1 : 1;
    const compare = (a: number, b: number) => seconds.at(a) - seconds.at(b) || fractions.at(a) - fractions.at(b);
    const best = new Int32Array(count).fill(-1);
    for (let at = 0; at < rows.length; at++) {
      const group = codes[rows.at(at)];
      if (best[group] < 0 || direction * compare(at, best[group]) > 0) best[group] = at;
    }
    return (group) => (best[group] < 0 ? null : this.cells.get(best[group])[0]);
  }
}
