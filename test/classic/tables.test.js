import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createTable, divisionHash, expectedProbes } from "../../src/classic/index";
import { COALESCED, OPEN, PERMUTING, SCHEMES } from "../support/schemes";
import { expectRefusal } from "../support/assertions";

const _ = null;
const DELETED = Symbol.for("deleted");
const LECTURE = { size: 10, hash: (key) => key % 10, step: (key) => 1 + (key % 9) };
const LECTURE_KEYS = [38, 19, 8, 109, 10];

const range = (length) => Array.from({ length }, (_value, i) => i);
const keysOf = (table) => table.slots.flat().filter((slot) => slot !== null && slot !== DELETED);
const stateOf = ({ slots, count }) => ({ slots, count });

function filled(scheme, options, keys) {
  const table = createTable(scheme, options);
  for (const key of keys) table.insert(key);
  return table;
}

function expectNoRoom(table, key, code) {
  const before = stateOf(table);
  expectRefusal(() => table.insert(key), RangeError, code, String(key));
  expect(stateOf(table)).toEqual(before);
  expect(table.find(key).found).toBe(false);
  for (const held of keysOf(table)) expect(table.find(held).found).toBe(true);
}

describe("worked tables", () => {
  test.each([
    ["linear", [8, 109, 10, _, _, _, _, _, 38, 19], [1, 1, 3, 3, 3]],
    ["quadratic", [109, 10, 8, _, _, _, _, _, 38, 19], [1, 1, 3, 2, 2]],
    ["double", [10, 109, _, _, _, _, _, 8, 38, 19], [1, 1, 2, 2, 1]],
  ])("the lecture's %s table", (scheme, slots, probes) => {
    const table = createTable(scheme, LECTURE);
    expect(LECTURE_KEYS.map((key) => table.insert(key).probes)).toEqual(probes);
    expect(table.slots).toEqual(slots);
    expect(table.stats.probes).toBe(probes.reduce((a, b) => a + b));
    expect(table.load).toBe(0.5);
  });

  test("the lecture's Figure 1, and the same keys under Bobrow's scheme", () => {
    const keys = [7, 18, 41, 94, 17];
    const [chaining, bobrow] = ["chaining", "bobrow"].map((scheme) => filled(scheme, LECTURE, keys));
    expect(chaining.slots).toEqual([[], [41], [], [], [94], [], [], [7, 17], [18], []]);
    expect(bobrow.slots).toEqual([_, 41, _, _, 94, _, _, [7, 17], 18, _]);
    const costs = (table) => [41, 7, 17, 27, 51, 0].map((key) => table.find(key).probes);
    expect(costs(chaining)).toEqual([1, 1, 2, 2, 1, 1]);
    expect(costs(bobrow)).toEqual([1, 2, 3, 3, 1, 1]);
  });

  test("lists coalesce from the top down, and overflow only when the rest is full", () => {
    const table = filled("coalesced-overflow", { size: 4, overflow: 2, hash: divisionHash }, [0, 4, 3, 8, 12]);
    expect(table.slots).toEqual([0, 8, 3, 4, 12, _]);
    expect(table.path(12)).toEqual([0, 3, 2, 1, 4]);
  });

  test("a cuckoo key evicts the tenant of its first nest", () => {
    const table = filled(
      "cuckoo",
      { size: 6, hash: divisionHash, secondHash: (key) => Math.floor(key / 3) },
      [1, 4, 7],
    );
    expect(table.slots).toEqual([_, 7, _, 1, 4, _]);
    expect(table.stats.evictions).toBe(2);
  });

  test("two choices take the shorter list, and read both in step", () => {
    const table = filled("two-choice", { size: 2, hash: () => 0, secondHash: () => 1 }, range(5));
    expect(table.slots).toEqual([
      [0, 2, 4],
      [1, 3],
    ]);
    expect(table.path(5)).toEqual([0, 1, 0, 1, 0]);
  });
});

describe("probe sequences", () => {
  test.each(PERMUTING)("%s visits each slot once, at any size", (scheme) => {
    for (const size of [1, 2, 3, 12, 16, 31]) {
      for (const k of [1, 3, 40]) {
        const path = filled(scheme, { size, k, seed: size }, range(size)).path(-1);
        expect(path.toSorted((a, b) => a - b)).toEqual(range(size));
      }
    }
  });

  test.each([
    ["secondary", 1, 7],
    ["k-ary", 2, 7 * 6],
    ["k-ary", 3, 7 * 6 * 5],
    ["worst-k-ary", 2, 7 * 6],
    ["double", 2, 7 * 6],
    ["uniform", 6, 5040],
  ])("%s is fixed by its first %i probes and no fewer", (scheme, k, sequences) => {
    const table = filled(scheme, { size: 7, k, seed: 1 }, range(7));
    const paths = range(15 * sequences).map((key) => table.path(key + 7));
    expect(new Set(paths.map(String)).size).toBe(sequences);
    expect(new Set(paths.map((path) => String(path.slice(0, k)))).size).toBe(sequences);
  });
});

describe.each(SCHEMES)("%s", (scheme) => {
  const oddKeys = [0, -0, NaN, Infinity, 0.5, 1n, "1", "", "\0", "\ud800", true, "true", 2 ** 40, -(2n ** 70n)];
  const steps = fc.array(
    fc.tuple(
      fc.constantFrom("insert", "insert", "find", COALESCED.includes(scheme) ? "find" : "delete"),
      fc.oneof(fc.nat(12), fc.constantFrom(...oddKeys)),
    ),
    { maxLength: 120, size: "max" },
  );
  const poorHash = fc.option(
    fc.nat(3).map((factor) => (key) => factor * String(key).length - 3),
    { nil: undefined, freq: 2 },
  );
  const options = fc.record({
    size: fc.integer({ min: 2, max: 16 }),
    seed: fc.nat(),
    hash: poorHash,
    step: poorHash,
    secondHash: poorHash,
  });

  test("agrees with a Set, and a refusal changes nothing", () => {
    const property = fc.property(options, steps, (settings, operations) => {
      const table = createTable(scheme, settings);
      const set = new Set();
      for (const [operation, key] of operations) {
        const before = stateOf(table);
        let search;
        try {
          search = table[operation](key);
        } catch (error) {
          expect([operation, set.has(key)]).toEqual(["insert", false]);
          const canCycle = ["quadratic", "double", "cuckoo"].includes(scheme);
          const isFull = set.size === before.slots.length;
          expect(error.code).toBe(isFull || !canCycle ? "ERR_TABLE_FULL" : "ERR_PROBE_CYCLE");
          expect([isFull || canCycle, stateOf(table)]).toEqual([true, before]);
          continue;
        }
        expect(search.found).toBe(set.has(key));
        if (operation === "delete") set.delete(key);
        if (operation === "insert") {
          set.add(key);
          expect([table.slots[search.slot]].flat().includes(key)).toBe(true);
        }
      }
      expect([table.count, keysOf(table).length]).toEqual([set.size, set.size]);
      for (const key of set) expect(table.find(key).found).toBe(true);
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test("a seed repeats a table", () => {
    const [a, b, c] = [1, 1, 2].map((seed) => filled(scheme, { seed }, range(30)).slots);
    expect(a).toEqual(b);
    expect(a).not.toEqual(c);
  });
});

describe("no room", () => {
  test.each([...PERMUTING, ...COALESCED])("a full %s table refuses", (scheme) => {
    expectNoRoom(filled(scheme, { size: 12, overflow: 0, seed: 1 }, range(12)), 99, "ERR_TABLE_FULL");
  });

  test("a sequence that misses every free slot is refused", () => {
    expectNoRoom(filled("quadratic", LECTURE, [0, 1, 4, 5, 6, 9]), 20, "ERR_PROBE_CYCLE");
    expectNoRoom(filled("double", LECTURE, [0, 5]), 40, "ERR_PROBE_CYCLE");
    expectNoRoom(filled("double", { ...LECTURE, step: () => 10 }, [0]), 40, "ERR_PROBE_CYCLE");
  });

  test("a prime quadratic table takes keys with one home until it is past half full", () => {
    expectNoRoom(filled("quadratic", { size: 11, hash: () => 3 }, range(6)), 6, "ERR_PROBE_CYCLE");
  });

  test("cuckoo undoes its evictions, or draws new functions where it may", () => {
    expectNoRoom(filled("cuckoo", { hash: () => 0, secondHash: () => 0 }, [1, 2]), 3, "ERR_PROBE_CYCLE");
    const tables = range(30).map((seed) => filled("cuckoo", { size: 40, seed }, range(22)));
    expect(tables.some(({ stats }) => stats.rebuilds > 0)).toBe(true);
    for (const table of tables) expect(range(22).every((key) => table.find(key).found)).toBe(true);
  });

  test("a hash that throws amid evictions loses no key", () => {
    let badKey;
    const secondHash = (key) => (key === badKey ? NaN : key);
    const table = filled("cuckoo", { size: 10, hash: () => 0, secondHash }, [1, 2]);
    const before = stateOf(table);
    badKey = 2;
    expectRefusal(() => table.insert(3), RangeError, "ERR_OPTION", /secondHash.*NaN for 2/);
    expect(stateOf(table)).toEqual(before);
  });
});

describe("tombstones", () => {
  test("a search passes one and an insertion takes it, but not for a key further on", () => {
    const table = filled("linear", LECTURE, LECTURE_KEYS);
    table.delete(38);
    expect(table.slots[8]).toBe(DELETED);
    expect(table.insert(8)).toEqual({ found: true, slot: 0, probes: 3 });
    expect(table.insert(28)).toEqual({ found: false, slot: 8, probes: 6 });
    expect(table.stats.tombstones).toBe(0);
  });

  test.each(OPEN)("do not pile up under %s", (scheme) => {
    const [size, count, turns] = [1009, 400, 20_000];
    const table = filled(scheme, { size, seed: 1 }, range(count));
    let [missProbes, mostTombstones] = [0, 0];
    for (let key = 0; key < turns; key++) {
      if (!table.delete(key).found) expect.unreachable(`lost ${key}`);
      missProbes += table.insert(key + count).probes;
      mostTombstones = Math.max(mostTombstones, table.stats.tombstones);
    }
    expect(mostTombstones).toBeLessThanOrEqual((size - count) / 2);
    expect(table.slots.filter((slot) => slot === DELETED).length).toBe(table.stats.tombstones);
    expect(table.stats.rebuilds).toBeLessThanOrEqual(turns / ((size - count) / 2));
    expect(missProbes / turns).toBeLessThan(expectedProbes(scheme, (1 + count / size) / 2, { size }).miss);
  });

  test("are cleared when insertions use up the empty slots", () => {
    const table = filled("linear", LECTURE, range(5));
    for (const key of range(5)) table.delete(key);
    for (const key of range(5)) table.insert(key + 5);
    expect(table.slots).toEqual([_, _, _, _, _, 5, 6, 7, 8, 9]);
  });
});

test("bad arguments are refused", () => {
  const table = createTable("linear");
  for (const [call, Type, code, message] of [
    [() => createTable("toString"), RangeError, "ERR_OPTION", /scheme must be one of linear/],
    [() => createTable(), TypeError, "ERR_OPTION", /scheme/],
    [() => createTable("linear", 10), TypeError, "ERR_OPTION", /options/],
    [() => createTable("linear", { size: 0 }), RangeError, "ERR_OPTION", /size/],
    [() => createTable("cuckoo", { size: 1 }), RangeError, "ERR_OPTION", /size/],
    [() => createTable("linear", { size: 2 ** 32 }), RangeError, "ERR_TOO_LARGE", /size/],
    [() => createTable("k-ary", { k: 0 }), RangeError, "ERR_OPTION", /^k /],
    [() => createTable("k-ary", { k: 1e9 }), RangeError, "ERR_OPTION", /uniform/],
    [() => createTable("double", { step: 3 }), TypeError, "ERR_OPTION", /step must be a function/],
    [() => createTable("linear", { hash: String }).insert(1), TypeError, "ERR_OPTION", /hash must give/],
    [() => createTable("coalesced").delete(1), TypeError, "ERR_OPTION", /cannot delete/],
    [() => table.insert(null), TypeError, "ERR_KEY", /null/],
    [() => table.find({}), TypeError, "ERR_KEY", /an Object/],
  ]) {
    expectRefusal(call, Type, code, message);
  }
  expect(table.insert(1).found).toBe(false);
});
