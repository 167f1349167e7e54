// Reads any call's groups as one code a row.

import { describe, rangeError, typeError } from "../errors";
import { allocate, isTypedArray, typeOf } from "../input/arrays";
import { checkWholeNumber } from "../input/options";

/** The group of each row and the number of groups, as `factorize` gives them. */
export interface Groups {
  readonly codes: Uint32Array;
  readonly count: number;
}

/** The result of `factorize`, `cluster`, `group`, `dbscan` or `hdbscan`. Noise is in no group. */
export type AnyGroups =
  | Groups
  | { readonly labels: Int32Array; readonly count: number }
  | { readonly order: Uint32Array; readonly offsets: Uint32Array; readonly count: number };

/** Checked groups. Only the range of the codes is left for a kernel to check. */
export interface CodedGroups extends Groups {
  /** Whether the codes were labels, among which -1, with all its bits set, is noise. */
  readonly hasNoise?: boolean;
  /** The rows, group after group, if the groups came so. It says which row of a group is the first. */
  readonly order?: Uint32Array;
}

const UNLISTED = 2 ** 32 - 1;

export function readGroups(groups: AnyGroups | undefined): CodedGroups {
  const { codes, labels, order, offsets, count } = Object(groups) as Record<string, unknown>;
  if (codes === undefined && labels !== undefined) {
    checkArray<Int32Array>("labels", labels, "Int32Array", "dbscan(points, radius)");
    checkWholeNumber("count", count, 0);
    return { codes: new Uint32Array(labels.buffer, labels.byteOffset, labels.length), count, hasNoise: true };
  }
  if (codes === undefined && order !== undefined) {
    checkArray("order", order, "Uint32Array", "group(keys)");
    checkArray("offsets", offsets, "Uint32Array", "group(keys)");
    checkWholeNumber("count", count, 0);
    return { codes: codesOfLists(order, offsets, count), count, order };
  }
  checkArray("codes", codes, "Uint32Array", "factorize(keys)");
  checkWholeNumber("count", count, 0);
  return { codes, count };
}

function checkArray<T = Uint32Array>(name: string, array: unknown, type: string, source: string): asserts array is T {
  if (isTypedArray(array) && typeOf(array) === type) return;
  const article = type === "Int32Array" ? "an" : "a";
  throw typeError("ERR_INPUT_TYPE", `${name} must be ${article} ${type}, not ${describe(array)}. Pass ${source}.`);
}

function codesOfLists(order: Uint32Array, offsets: Uint32Array, count: number): Uint32Array {
  const rows = order.length;
  const rises = offsets.every((offset, group) => (group === 0 ? offset === 0 : offset >= offsets[group - 1]));
  if (!rises || offsets.length !== count + 1 || offsets[count] !== rows) {
    throw rangeError("ERR_INPUT_SHAPE", `offsets must be ${count + 1} places from 0 up to ${rows}. Pass group(keys).`);
  }
  const codes = allocate(Uint32Array, rows).fill(UNLISTED);
  for (let group = 0, place = 0; group < count; group++) {
    for (const end = offsets[group + 1]; place < end; place++) {
      const row = order[place];
      if (codes[row] !== UNLISTED) {
        throw rangeError(
          "ERR_INPUT_SHAPE",
          `order must list each of ${rows} rows once, but place ${place} holds ${row}. Pass group(keys), or sortGroups without a limit.`,
        );
      }
      codes[row] = group;
    }
  }
  return codes;
}
