// Keys that take a shorter way than fingerprints, and keys that only seem fit for one.

import { Utf8, vectorFromArray } from "apache-arrow";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { factorize, releaseMemory } from "../../src";
import { codeByRecentRows } from "../../src/keys/code-recent";
import { byteColumnOf } from "../../src/keys/coding";
import { randomFor } from "../../src/random";
import { withScratch } from "../../src/wasm/scratch";
import { rowsOfColumns } from "../support/arrays";
import { randomVector, UTF8 } from "../support/arrow";
import { expectRefusal } from "../support/assertions";
import { expectGroupsLikeMap, factorizationOf, groupsByMap } from "../support/key-oracle";
import { createRandom, forAll, times } from "../support/random";
import { underEachTuning } from "../support/tunings";

const ROWS = 20_000;

function isCached(values, width) {
  const rows = values.length / width;
  return withScratch((scratch) => {
    const job = { rows, random: randomFor(1), codes: scratch.u32.reserve(rows) };
    return codeByRecentRows(scratch, byteColumnOf(scratch, { values, width }), job) !== undefined;
  });
}

underEachTuning(() => {
  test("few short strings need no Wasm", () => {
    const column = times(ROWS, (row) => ["NL", "", null][row % 3]);
    releaseMemory();
    const memory = vi.spyOn(WebAssembly, "Memory");
    const out = new Uint32Array(ROWS);
    const result = factorize(column, { out });
    const { length: memories } = memory.mock.calls;
    memory.mockRestore();
    expect(memories).toBe(0);
    expect(result.codes).toBe(out);
    expect(result).toEqual(factorizationOf(groupsByMap(column)));
  });

  test("keys in runs", () => {
    const keys = [undefined, "a", NaN, 0, -0, "b", null];
    const column = times(ROWS, (row) => keys[Math.floor(row / 37) % keys.length]);
    expectGroupsLikeMap(column, { seed: 1 }, column);
  });

  test("a bad key among them leaves out as it was", () => {
    const out = new Uint32Array(3).fill(7);
    expectRefusal(() => factorize(["a", "b", {}], { out }), TypeError, "ERR_INPUT_TYPE", /Row 2/);
    expect([...out]).toEqual([7, 7, 7]);
  });

  test("Arrow strings around the length of a word", () => {
    const text = fc.string({ unit: fc.constantFrom("\0", "\x07", "a"), maxLength: 7 });
    const extra = fc.constantFrom("", null, "éé€", "aaaaaaa\0", "aaaaaaa\x07");
    forAll([fc.array(text, { size: "medium" }), extra], (pool, last) => {
      const column = [...pool, "aaaaaaa", ...pool, last];
      expectGroupsLikeMap(vectorFromArray(column, new Utf8()), { seed: 1 }, column);
    });
  });

  test("short Arrow strings in chunks that end inside a block", () => {
    const layout = { ...UTF8, draw: (count, random) => times(count, () => "é\0abcd".slice(random.below(7))) };
    for (let seed = 0; seed < 10; seed++) {
      const { vector, values } = randomVector(layout, 5000, createRandom(seed));
      expectGroupsLikeMap(vector, { seed }, values);
    }
  });

  test("copies in pairs, which make the keys seem few at first", () => {
    const random = createRandom(1);
    const keys = times(3000, () => random.fraction());
    const column = Float64Array.from(keys.flatMap((key, index) => (index % 2 ? [key] : [key, key])));
    expect(factorize(column)).toEqual(factorizationOf(groupsByMap([...column])));
  });

  test.each([2, 10, 11, 13])("tuples of %i coded columns, within and past 2^53 combinations", (dimensions) => {
    // Each column has 32 values, and rows differ from the first in one place.
    const columns = times(dimensions, (axis) =>
      times(64 * dimensions, (row) => `v${(row >> 5) % dimensions === axis ? row % 32 : 0}`),
    );
    expectGroupsLikeMap({ columns }, { seed: 1 }, rowsOfColumns(columns));
  });

  test.each([9, 12, 13, 15, 16, 17, 24, 28, 29, 41])("rows of %i bytes whose copies are near each other", (width) => {
    const random = createRandom(width);
    // Rows of 0xff look like an empty slot, and every key returns long after it has left the cache.
    const keys = times(500, () => Array(width).fill(0xff).with(random.below(width), random.below(256)));
    keys[0].fill(0xff);
    const rows = times(ROWS, (row) => keys[((row >> 4) + random.below(2)) % keys.length]);
    const flat = Uint8Array.from(rows.flat());
    expect(isCached(flat, width)).toBe(true);
    expect(factorize(flat, { dimensions: width })).toEqual(factorizationOf(groupsByMap(rows.map(String))));
  });

  test("the cache gives way when copies stop", () => {
    const rows = times(ROWS, (row) => [0, 1, row < ROWS / 4 ? row % 2 : row]);
    const flat = Float32Array.from(rows.flat());
    expect(isCached(flat, 3)).toBe(false);
    expect(factorize(flat, { dimensions: 3 })).toEqual(factorizationOf(groupsByMap(rows.map(String))));
  });
});
