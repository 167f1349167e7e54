import { componentOf, isTypedArray } from "../input/arrays";
import type { Table } from "../input/table";
import type { Part, TimeUnit } from "../input/values";

/** One component of the keys of one side of a join. */
export interface Side extends Part {
  readonly rows: number;
  /** The argument that an error speaks of. */
  readonly name: string;
}

/** The two sides of a component, in the order in which their rows are coded. */
export type Sides = readonly [Side, Side];

/**
 * A row's mark overrides its value. Nulls have the mark 1, as in a part. Each side has a mark for its misfits, which are
 * the values that cannot equal any on the other side.
 */
export const MARK = { null: 1, undefined: 2, misfits: [3, 4], greatest: 4 } as const;

export const NANOSECONDS: Readonly<Record<TimeUnit, number>> = {
  days: 86_400e9,
  seconds: 1e9,
  milliseconds: 1e6,
  microseconds: 1e3,
  nanoseconds: 1,
};

/** Values of different kinds are never equal. A plain array may hold any kinds, whatever this says. */
export function kindOf({ time, isBinary, isBoolean }: Part): string {
  if (time) return time === "date" ? "instant" : time;
  return isBinary ? "binary" : isBoolean ? "boolean" : "primitive";
}

/** Takes a table apart, since the other side may store the same components in other parts. */
export function componentsOf({ rows, parts }: Table, name: string): Side[] {
  return parts.flatMap((part) => {
    const { values, width } = part;
    if (width === 1 || !isTypedArray(values)) return { ...part, rows, name };
    return Array.from({ length: width }, (_, axis) => {
      return { ...part, values: componentOf(values, width, axis), width: 1, rows, name };
    });
  });
}
