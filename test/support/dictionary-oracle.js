// What a `KeyDictionary` should answer, worked out with a Map on exact fractions, and checked against `join`.

import { deepStrictEqual, strictEqual } from "node:assert";
import { join, KeyDictionary } from "../../src";
import { FAMILIES } from "./join-columns";
import { Exact, keyOf } from "./join-oracle";
import { times } from "./random";

/** Adds batches whose form changes, and compares every answer. */
export function expectDictionaryLikeMap(random) {
  const all = Object.values(FAMILIES);
  const families = times(1 + random.below(3), () => (random.below(5) ? random.pick(all) : all.flat()));
  const dictionary = new KeyDictionary();
  const idOfKey = new Map();
  const firstRows = [];
  let previous;
  for (let batch = 0; batch < 5; batch++) {
    const length = random.below(40);
    const drawn = families.map((family) => random.pick(family)(length, random));
    const input = { columns: drawn.map(({ column }) => column) };
    const rows = times(length, (row) => drawn.map(({ values }) => values[row]));
    const idOf = (row) => idOfKey.get(keyOf(row)) ?? -1;
    deepStrictEqual(dictionary.get(input), Int32Array.from(rows, idOf));
    for (const row of rows) if (idOf(row) < 0) idOfKey.set(keyOf(row), firstRows.push(row) - 1);
    const ids = dictionary.add(input);
    deepStrictEqual(ids, Uint32Array.from(rows, idOf));
    strictEqual(dictionary.size, idOfKey.size);
    if (previous) deepStrictEqual(join(ids, previous.ids), join(input, previous.input));
    previous = { input, ids };
  }
  firstRows.forEach((row, id) => {
    const key = row.length === 1 ? [dictionary.keyOf(id)] : dictionary.keyOf(id);
    row.forEach((value, axis) => value instanceof Exact || deepStrictEqual(key[axis], value === 0 ? 0 : value));
  });
}
