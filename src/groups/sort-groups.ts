import { groupKernels, TOP } from "../../build/groups";
import { allocate, isBigIntArray, isTypedArray, type Fresh } from "../input/arrays";
import { checkWholeNumber, readFlag, readOptions } from "../input/options";
import type { Column } from "../input/table";
import type { Grouping } from "../keys/grouping";
import { MAX_KEYS, type Key } from "../keys/read";
import { orderOf } from "../sort/argsort";
import { withScratch } from "../wasm/scratch";
import { Pass } from "./pass";
import { readGroups, type AnyGroups, type CodedGroups } from "./read";
import { readColumn, type Numbers } from "./values";

/** Options of {@link sortGroups}. */
export interface SortGroupsOptions {
  /** Puts each group's greatest value first. */
  descending?: boolean;
  /** The most rows to keep of each group. */
  limit?: number;
}

/** Up to this limit, keeping the top rows by insertion beats a sort even if every row displaces the others. */
const MAX_INSERTED = 32;

/** Insertion gives every group `limit` places. Beyond this many for each row, most of them would stay empty. */
const MAX_PLACES_A_ROW = 2;

/**
 * Each group's rows in the order of their values, as `argsort` would give them: ties keep their order, and missing
 * values come last. Group `g` is `order.subarray(offsets[g], offsets[g + 1])`.
 */
export function sortGroups(
  groups: AnyGroups,
  values: Column<Key>,
  options?: SortGroupsOptions,
): Grouping<Fresh<Uint32Array>> {
  const settings = readOptions("sortGroups", options, ["descending", "limit"]);
  const descending = readFlag("descending", settings.descending, false);
  const { limit = Infinity } = settings;
  if (limit !== Infinity) checkWholeNumber("limit", limit, 0);
  const coded = readGroups(groups);
  const rows = coded.codes.length;
  const part = readColumn(values, "values", rows, MAX_KEYS);
  const { values: numbers, nulls } = part;
  const isFew = limit > 0 && limit <= MAX_INSERTED && limit * coded.count <= MAX_PLACES_A_ROW * rows;
  // 64-bit integers use every rank, and leave none for a null.
  if (isFew && isTypedArray(numbers) && !(nulls && isBigIntArray(numbers))) {
    return keepTopRows(coded, { values: numbers, nulls }, limit, descending);
  }
  // A pass without totals only checks the codes.
  withScratch((scratch) => new Pass(scratch, coded).run());
  return dealRows(coded, orderOf({ rows, dimensions: 1, parts: [part] }, descending, "values"), limit);
}

function keepTopRows(
  groups: CodedGroups,
  numbers: Numbers,
  limit: number,
  descending: boolean,
): Grouping<Fresh<Uint32Array>> {
  const { count } = groups;
  return withScratch((scratch) => {
    const pass = new Pass(scratch, groups);
    const { fold } = pass.add(numbers, TOP, { moreWords: 2 * limit, descending });
    pass.run();
    const order = scratch.u32.reserve(limit * count);
    const starts = scratch.u32.reserveFilled(count + 1, 0);
    groupKernels(scratch).finishTopRows(fold, order, scratch.u32.from(starts, 1));
    const offsets = scratch.u32.read(starts, count + 1);
    return { order: scratch.u32.read(order, offsets[count]), offsets, count };
  });
}

/** Deals sorted rows out to their groups, until each has `limit`. */
function dealRows({ codes, count }: CodedGroups, sorted: Uint32Array, limit: number): Grouping<Fresh<Uint32Array>> {
  const offsets = allocate(Uint32Array, count + 1);
  for (let row = 0; row < codes.length; row++) if (codes[row] < count) offsets[codes[row] + 1]++;
  for (let group = 0; group < count; group++) offsets[group + 1] = offsets[group] + Math.min(offsets[group + 1], limit);
  const order = allocate(Uint32Array, offsets[count]);
  const cursors = offsets.slice();
  for (let place = 0; place < sorted.length; place++) {
    const code = codes[sorted[place]];
    if (code < count && cursors[code] < offsets[code + 1]) order[cursors[code]++] = sorted[place];
  }
  return { order, offsets, count };
}
