// Random words, as the perceptual hashes of unrelated images nearly are, with one row in 50 a near copy of an earlier one.

const ROWS_PER_COPY = 50;

const hashes = (bits, radius, mostRows) => (size, random) => {
  const [rows, dimensions] = [Math.min(size, mostRows), bits / 32];
  const data = Uint32Array.from(
    { length: rows * dimensions },
    () => (random.below(65_536) << 16) | random.below(65_536),
  );
  for (let row = ROWS_PER_COPY - 1; row < rows; row += ROWS_PER_COPY) {
    const original = random.below(row) * dimensions;
    data.copyWithin(row * dimensions, original, original + dimensions);
    for (let flips = random.below(radius + 2); flips > 0; flips--) {
      data[row * dimensions + random.below(dimensions)] ^= 1 << random.below(32);
    }
  }
  return { data, rows, dimensions, radius };
};

export const hashSets = {
  "64-bits-within-3": hashes(64, 3, 1_000_000),
  "64-bits-within-8": hashes(64, 8, 100_000),
  "256-bits-within-15": hashes(256, 15, 100_000),
  "256-bits-within-31": hashes(256, 31, 100_000),
};
