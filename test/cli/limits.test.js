// The limits that take too long to reach are lowered.

import { readFileSync } from "node:fs";
import v8 from "node:v8";
import { afterEach, expect, test, vi } from "vitest";
import { limits } from "../../src/cli/limits";
import { isRefusedMemory } from "../../src/cli/memory";
import { asDamage } from "../../src/cli/read/columnar";
import { createRandom, times } from "../support/random";
import { answer, run } from "./run";
import { build, gridXml } from "./workbooks/build";

const stated = { ...limits };
afterEach(() => {
  Object.assign(limits, stated);
  vi.restoreAllMocks();
});

const shrinkHeap = (bytes) => vi.spyOn(v8, "getHeapStatistics").mockReturnValue({ heap_size_limit: bytes });

test.each(["closest", "group --by x"])("%s takes rows up to the limit", async (line) => {
  limits.rows = 3;
  expect((await run(line, "x,y\n1,1\n2,2\n3,3\n")).failure).toBeUndefined();
  expect((await run(line, "x,y\n1,1\n2,2\n3,3\n4,4\n")).failure).toMatch(/line 5.*limit of 3 rows/);
});

test("a key column takes text up to the limit", async () => {
  limits.keyBytes = 100_000;
  const keys = (rows) => `k\n${"abcdefghij\n".repeat(rows)}`;
  expect(await answer("group --by k", keys(9990))).toEqual([{ key: { k: "abcdefghij" }, count: 9990, first: 0 }]);
  expect((await run("group --by k", keys(10_001))).failure).toMatch(/key column is over the limit/);
});

test.each([1, 10, 500])("pairs come in order when only %i are held at a time", async (held) => {
  const points = Array.from({ length: 100 }, (_, row) => [row % 7, row % 11]).join("\n");
  const atOnce = await run("pairs --radius 3", points);
  limits.heldPairs = held;
  expect(await run("pairs --radius 3", points)).toEqual(atOnce);
});

test.each([1e-320, 1e-160, 1e-90, 1, 1e90, 1e160])(
  "distances at the scale %d do not depend on how many pairs are held",
  async (scale) => {
    const random = createRandom(1);
    for (const dimensions of [1, 2, 3, 5, 9]) {
      const points = times(12, () => times(dimensions, () => scale * random.fraction()));
      const list = async (held) => {
        limits.heldPairs = held;
        return answer(`pairs --radius ${3 * scale} --metric euclidean`, JSON.stringify([...points, points[0]]));
      };
      const atOnce = await list(1000);
      expect(atOnce).toHaveLength(78);
      expect(await list(1)).toEqual(atOnce);
    }
  },
);

test("a record in a JSON document is held to the limit, but the document is not", async () => {
  limits.recordLength = 200_000;
  expect(await answer("closest", `[${"[1,2],".repeat(100_000)}[1,2]]`)).toEqual({ i: 0, j: 1, distance: 0 });
  expect((await run("closest", `[{"x":"${"a".repeat(400_000)}"}]`)).failure).toMatch(/record is over the limit/);
});

test("a row takes fields up to the limit, and a field may hold any number of delimiters", async () => {
  limits.fields = 100;
  const [full, over] = [",".repeat(98), ",".repeat(100)];
  expect(await answer("group --by k", `k,n\na,1${full}\n"b${over}",2\n`)).toHaveLength(2);
  expect(await answer("group --by k", `k\tn\na${over}\t1\n`)).toHaveLength(1);
  const late = `k,n\n${"a,1\n".repeat(30_000)}${over}\n`;
  for (const content of [over, `k,n\n${over}\n`, late, "1 ".repeat(101), `[[${"1,".repeat(100)}1]]`]) {
    expect((await run("group --by k", content)).failure).toMatch(/limit of 100 fields/);
  }
});

test("a row takes quotes up to the limit, and is held to its length as closely", async () => {
  Object.assign(limits, { fields: 100, quotes: 200_000, recordLength: 500_000 });
  const withKey = (key) => run("group --by k", `k,n\na,1\nb,2\n"${key}",3\n`);
  expect((await withKey('""'.repeat(99_999))).failure).toBeUndefined();
  expect((await withKey('""'.repeat(100_000))).failure).toMatch(/limit of 200,000 quotes/);
  expect((await withKey("a".repeat(490_000))).failure).toBeUndefined();
  expect((await withKey("a".repeat(570_000))).failure).toMatch(/record is over the limit/);
});

test.each([
  ["workbooks/values.xlsx", /workbook needs more memory/],
  ["typed/pyarrow.parquet", /group of rows needs more memory/],
])("%s is refused by a heap that is too small for it", async (name, message) => {
  shrinkHeap(1);
  expect((await run("dedupe", readFileSync(new URL(name, import.meta.url)))).failure).toMatch(message);
});

test.each([
  ["workbookBytes", /workbook unpacks past the limit of [\d.e-]+ GiB/],
  ["gzipAllowance", /workbook unpacks past the limit of .* 200 times its size/],
  ["workbookText", /text in the workbook is over the limit/],
])("a workbook is held to %s", async (limit, message) => {
  const content = build(gridXml([["k"], ["a".repeat(1_000_000)]]));
  expect((await run("dedupe --header 1", content)).failure).toBeUndefined();
  limits[limit] = 100_000;
  expect((await run("dedupe --header 1", content)).failure).toMatch(message);
});

test("a quoted field of very many lines is refused by a heap that is too small for it", async () => {
  limits.fields = 100;
  const content = `k,n\na,1\n"${"\r".repeat(200_000)}",2\n`;
  expect(await answer("group --by k", content)).toHaveLength(2);
  shrinkHeap(2 ** 24);
  expect((await run("group --by k", content)).failure).toMatch(/row of many lines needs more memory/);
});

test("memory that the system refuses is not taken for damage to the file", () => {
  expect.assertions(2);
  try {
    void new ArrayBuffer(2 ** 52);
  } catch (error) {
    expect(isRefusedMemory(error)).toBe(true);
    expect(asDamage(error, "Parquet")).toBe(error);
  }
});
