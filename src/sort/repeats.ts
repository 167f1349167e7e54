// JavaScript strings must be copied to Wasm a character at a time. Long ones that repeat are therefore made a dictionary
// first, of which only the entries are copied and sorted.

import { allocate, take } from "../input/arrays";
import { Dictionary } from "../input/values";
import { codeByMap, sampleSize } from "../keys/code-by-map";
import { choosePositions, sketchOf } from "../keys/sketch";
import { Random } from "../random";
import { sortTuning } from "../tuning";

/** So many slots take a megabyte, and stay in cache. */
const MAX_SLOT_BITS = 18;

/** The strings as a dictionary, if they are long and most rows are copies. */
export function toDictionary(strings: readonly string[]): Dictionary | undefined {
  if (strings.length < sortTuning.minDictionaryRows) return undefined;
  const random = new Random(strings.length);
  if (!seemLongAndRepeated(strings, random)) return undefined;
  const thinned = dropCopies(strings, random);
  const kept = thinned?.kept ?? strings;
  const codes = allocate(Uint32Array, kept.length);
  const first = codeByMap(kept, codes);
  if (!first || 2 * first.length > strings.length) return undefined;
  const entries = { values: first.map((row) => kept[row]), width: 1 };
  return new Dictionary(thinned ? take(codes, thinned.places) : codes, entries, first.length);
}

/**
 * Drops each string that equals the first one in its sketch's slot, and gives each row's place among those that are kept.
 * A Map would hash every character of a string that it has not met, which takes several times as long as comparing them.
 */
function dropCopies(strings: readonly string[], random: Random): { kept: string[]; places: Uint32Array } | undefined {
  const { length: rows } = strings;
  const positions = choosePositions(strings, rows, random);
  if (!positions) return undefined;
  const multiplier = random.next() | 1;
  const slotBits = Math.min(32 - Math.clz32(rows), MAX_SLOT_BITS);
  const slots = new Int32Array(2 ** slotBits).fill(-1);
  const places = allocate(Uint32Array, rows);
  const kept: string[] = [];
  for (let row = 0; row < rows; row++) {
    const text = strings[row];
    const slot = Math.imul(sketchOf(text, positions, multiplier), multiplier) >>> (32 - slotBits);
    const owner = slots[slot];
    if (owner < 0) slots[slot] = kept.length;
    places[row] = owner >= 0 && kept[owner] === text ? owner : kept.push(text) - 1;
  }
  return { kept, places };
}

function seemLongAndRepeated(strings: readonly string[], random: Random): boolean {
  // Rows are drawn at random, because even steps would never meet two copies in a column that is nearly in order.
  const { length: rows } = strings;
  const drawn = new Set(Array.from({ length: sampleSize(rows) }, () => random.next() % rows));
  const sample = Array.from(drawn, (row) => strings[row]);
  if (sample.reduce((sum, { length }) => sum + length, 0) < sortTuning.minDictionaryLength * sample.length)
    return false;

  const codes = new Uint32Array(sample.length);
  const first = codeByMap(sample, codes);
  if (!first) return false;
  // Counting the strings that repeat, and not their copies, keeps one common value from passing for many.
  const repeated = new Set(codes.filter((code, row) => first[code] !== row));
  return 2 * first.length <= sample.length || repeated.size >= sortTuning.minRepeatedStrings;
}
