// Seeded randomness that shares no code with the library's own.

import fc from "fast-check";

/** Marsaglia's xorshift generator, with the draws that tests need. */
export function createRandom(seed) {
  let state = Math.imul(seed, 0x2c1b3c6d) | 1;
  const u32 = () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state >>> 0;
  };
  const fraction = () => (u32() * 2 ** 21 + (u32() >>> 11)) / 2 ** 53;
  const below = (limit) => Math.floor(fraction() * limit);
  return {
    u32,
    fraction,
    below,
    u64: () => (BigInt(u32()) << 32n) | BigInt(u32()),
    pick: (values) => values[below(values.length)],
    shuffle(values) {
      for (let i = values.length - 1; i > 0; i--) {
        const j = below(i + 1);
        [values[i], values[j]] = [values[j], values[i]];
      }
      return values;
    },
  };
}

export function times(length, make) {
  const values = [];
  while (values.length < length) values.push(make(values.length));
  return values;
}

/** Checks a property on the same inputs in every run. The quick tier takes the first tenth of them. */
export function forAll(arbitraries, check, runs = 100) {
  const numRuns = process.env.MODE === "quick" ? Math.ceil(runs / 10) : runs;
  fc.assert(fc.property(...arbitraries, check), { seed: 1976, numRuns });
}
