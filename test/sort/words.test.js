import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { sortWords } from "../../src/sort/words";
import { sortTuning } from "../../src/tuning";
import { withScratch } from "../../src/wasm/scratch";
import { createRandom, forAll, times } from "../support/random";
import { LOWERED, underEachTuning } from "../support/tunings";

function expectSorted(words) {
  const type = words instanceof Uint32Array ? "u32" : "u64";
  const sorted = withScratch((scratch) => {
    const start = scratch[type].reserveCopy(words);
    sortWords(scratch, type, start, words.length);
    return Buffer.from(scratch[type].read(start, words.length).buffer);
  });
  expect(sorted.equals(Buffer.from(words.toSorted().buffer))).toBe(true);
}

/** Each maker gives 64-bit words. Their high halves serve as 32-bit ones. */
const SHAPES = {
  random: (random) => random.u64(),
  "of every magnitude": (random) => random.u64() >> BigInt(random.below(64)),
  "with a few scattered bits": (random) => random.u64() & 0x8001_0103_0010_0801n,
  "in clusters": (random) => random.u64() & 0xe000_00ff_0000_ffffn,
  "narrow at first": (random, index) => random.u64() >> (index < 30 ? 1n : 0n),
  rising: (_, index) => BigInt(index) << 33n,
  falling: (_, index) => BigInt(1e6 - index) << 32n,
  "rising but for a few": (random, index) => (random.below(100) ? BigInt(index) << 32n : random.u64() >> 20n),
};

function expectBothSizes(length, seed, make) {
  const random = createRandom(seed);
  const words = BigUint64Array.from(times(length, (index) => make(random, index)));
  expectSorted(words);
  expectSorted(Uint32Array.from(words, (word) => Number(word >> 32n)));
}

underEachTuning(() => {
  test.each(Object.entries(SHAPES))("words %s", (_, make) => {
    forAll([fc.oneof(fc.nat(40), fc.nat(1000)), fc.nat()], (length, seed) => expectBothSizes(length, seed, make), 40);
    expectBothSizes(70_000, 1, make);
  });
});

test("any mixture of shipped and lowered thresholds sorts", () => {
  const shipped = { ...sortTuning };
  onTestFinished(() => void Object.assign(sortTuning, shipped));
  const names = ["insertionWords", "bucketWords", "splitBits", "networkBits", "surplusBits"];
  for (let mixture = 0; mixture < 2 ** names.length; mixture++) {
    names.forEach((name, bit) => (sortTuning[name] = ((mixture >> bit) & 1 ? LOWERED : shipped)[name]));
    for (const make of Object.values(SHAPES)) expectBothSizes(600, mixture, make);
  }
});

test.each([
  ["even", (random) => random.below(2 ** 32)],
  ["repeated", (random) => 104_729 * random.below(40_000)],
  ["at both ends", (random) => random.below(2 ** 20) - 2 ** 19],
  ["of every magnitude", (random) => random.below(2 ** 32) >>> random.below(32)],
])("enough 32-bit words to be split, %s", (_, make) => {
  const random = createRandom(1);
  expectSorted(Uint32Array.from({ length: 300_001 }, () => make(random)));
});
