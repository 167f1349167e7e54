// A merged range stores its value in its first cell alone. It stands for each of its rows, but for only one column: text
// that is merged across is a title or a note far more often than it is the value of several fields.

import type { Layout } from "../csv/layout";
import type { Cell, Range, SheetRow } from "./worksheet";

/** A row, with the columns whose values were merged into it from above. */
export interface FilledRow extends SheetRow {
  readonly merged?: number[];
}

/** A range that is taller than this is a label beside the table, and no part of its header. */
const MAX_HEADER_ROWS = 3;

/** Repeats the value of each range in the rows below its first. A row that has nothing of its own stays out. */
export function* fillDown(rows: Iterable<SheetRow>, merges: Range[]): Generator<FilledRow> {
  const waiting = merges.filter(({ top, bottom }) => bottom > top).sort((a, b) => b.top - a.top);
  const open = new Map<number, { value: Cell; bottom: number }>();
  for (const { line, cells } of rows) {
    let merged: number[] | undefined;
    for (const [column, { value, bottom }] of open) {
      if (line > bottom) open.delete(column);
      else if (!(column in cells)) {
        cells[column] = value;
        (merged ??= []).push(column);
      }
    }
    while (waiting.length > 0 && waiting.at(-1)!.top <= line) {
      const { top, bottom, left } = waiting.pop()!;
      if (top === line && left in cells) open.set(left, { value: cells[left], bottom });
    }
    yield { line, cells, merged };
  }
}

/**
 * Makes one header of several rows, such as "Sales" merged across "Q1" and "Q2", beside "Region" merged down. A column
 * under such a heading takes its lowest name. Where that is not unique, the heading goes before it: "2024 Q1".
 */
export function joinHeader(layout: Layout, merges: Range[]): Layout {
  const { header, above, units, body } = layout;
  if (!header) return layout;
  const { number } = header;
  const tall = merges.find(({ top, bottom }) => {
    return top <= number && number <= bottom && top < bottom && bottom - top < MAX_HEADER_ROWS;
  });
  if (!tall) return layout;
  const headings = merges.filter(({ top, bottom, left, right }) => {
    return top >= tall.top && bottom < tall.bottom && left < right;
  });
  if (headings.length === 0 && number === tall.top) return layout;

  const lines = [...above, header, ...(units ? [units] : []), ...body];
  const tiers = lines.filter((line) => line.number >= tall.top && line.number <= tall.bottom);
  const stacks = Array.from({ length: Math.max(...tiers.map(({ cells }) => cells.length)) }, (_, column) => {
    const over = headings.filter(({ left, right }) => left <= column && column <= right);
    const names = tiers.map((tier) => tier.cells[over.find(({ top }) => top === tier.number)?.left ?? column]);
    return over.length === 0 && header.cells[column] ? [header.cells[column]] : names.filter(Boolean);
  });
  const lowest = stacks.map((stack) => stack.at(-1) ?? "");
  const isUnique = (name: string) => lowest.indexOf(name) === lowest.lastIndexOf(name);
  return {
    ...layout,
    header: { ...header, cells: lowest.map((name, column) => (isUnique(name) ? name : stacks[column].join(" "))) },
    above: above.filter((line) => line.number < tall.top),
    units: units && units.number > tall.bottom ? units : undefined,
    body: body.filter((line) => line.number > tall.bottom),
    lastAbove: Math.max(layout.lastAbove, tall.bottom),
  };
}
