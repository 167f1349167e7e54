// What users stored with a release opens whole and unchanged. Every expected value here comes from the build of
// 49999fc, so if one differs, the code is wrong and not the test.

import { createHash } from "node:crypto";
import { describe, expect, test } from "vitest";
import * as library from "../../src/hash";
import samples from "../hash/perfect-samples.json";

const digest = (text) => createHash("sha256").update(text).digest("hex").slice(0, 16);

// Integers of every width, and strings of many lengths, some cut within a surrogate pair.
const INTEGERS = Array.from({ length: 5000 }, (_, row) => BigInt.asUintN(64, BigInt(row) ** 7n));
const STRINGS = Array.from({ length: 5000 }, (_, row) => "aé€😀".repeat(40).slice(0, row % 200) + row);

test.each([
  ["multiplyShift", { seed: 1 }, "2060b27a7831ed76"],
  ["multiplyShift", { bits: 64, seed: -0.5 }, "c0e2614b1ae36a25"],
  ["carterWegman", { buckets: 1000, seed: 1 }, "2fc54cc3e088be01"],
  ["carterWegman", { buckets: 2n ** 60n, seed: 2n ** 80n }, "b5245deb86619b5d"],
  ["polynomial", { buckets: 1000, independence: 2, seed: 1 }, "33137a1e240a2114"],
  ["polynomial", { buckets: 2n ** 60n, independence: 5, seed: -7 }, "558b3505eb9fb615"],
  ["stringHash", { seed: 1 }, "c6c796849d9933ed"],
  ["stringHash", { bits: 64, seed: 0 }, "961ce1310bae2d39"],
])("%s with %o gives the released hashes", (family, options, expected) => {
  const keys = family === "stringHash" ? STRINGS : INTEGERS;
  const { hash, hashAll } = library[family](options);
  expect(digest(hashAll(keys).join())).toBe(expected);
  expect(digest(keys.map((key) => hash(key)).join())).toBe(expected);
});

test("randomPrime gives the released primes", () => {
  const primes = INTEGERS.slice(1, 200).map((m, seed) => library.randomPrime(m, { seed }));
  expect(digest(primes.join())).toBe("2f2efc753931886a");
});

test("the stored samples have not been written anew", () => {
  expect(digest(JSON.stringify(samples))).toBe("f6076ef7278b22d0");
});

describe.each(samples)("stored with $kind keys", (sample) => {
  const keys = sample.kind === "string" ? sample.keys : sample.keys.map(BigInt);
  const open = (name) => library[name].fromBytes(Buffer.from(sample[name], "base64"));

  test("a PerfectHash gives each key its slot", () => {
    const hash = open("PerfectHash");
    expect(hash.size).toBe(new Set(keys).size);
    expect(keys.map((key) => hash.slot(key))).toEqual(sample.slots);
  });

  test("a KeyIndex finds its keys, and not another", () => {
    const index = open("KeyIndex");
    expect(index.size).toBe(new Set(keys).size);
    for (const key of [...keys, "absent"]) expect(index.indexOf(key)).toBe(keys.indexOf(key));
  });
});
