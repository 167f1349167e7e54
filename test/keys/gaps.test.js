import fc from "fast-check";
import { test } from "vitest";
import { expectGroupsLikeMap } from "../support/key-oracle";
import { forAll } from "../support/random";
import { underEachTuning } from "../support/tunings";

const POOLS = [
  [0, -0, 1, 2.5, NaN],
  [0n, -1n, 2n ** 63n - 1n],
  [0n, 2n ** 63n, 2n ** 64n],
  [new Date(0), new Date(-1), new Date(7)],
  [0, 0n, "0", false],
];

underEachTuning(() => {
  test.each(POOLS)("null and undefined are two more keys beside %s, %s and %s", (...pool) => {
    forAll([fc.array(fc.constantFrom(...pool, null, undefined), { size: "medium" })], (keys) => {
      const rows = keys.map((key) => [key]);
      expectGroupsLikeMap(keys, {}, rows);
    });
  });
});
