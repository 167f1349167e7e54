// An input is a function from a row count and a random stream to { data, codes, count, rows, dimensions }.

/** The values have 32 significant bits, so that every way of summing them gives the same answer. */
function grouped(rows, count, random) {
  const codes = random.permutation(rows).map((row) => row % count);
  const data = Float64Array.from(codes, () => random.uint32() / 1024);
  return { data, codes, count, rows, dimensions: 1 };
}

export const groupedFloats = {
  thousand: (rows, random) => grouped(rows, Math.min(rows, 1000), random),
  tenth: (rows, random) => grouped(rows, Math.ceil(rows / 10), random),
};

export const flaggedFloats = {
  half(rows, random) {
    const input = grouped(rows, Math.min(rows, 100), random);
    return { ...input, where: Uint8Array.from(input.codes, () => random.uint32() >>> 31) };
  },
};
