// A plain loop over every pair of hashes, 64 bits at a time. JavaScript has no instruction that counts bits.

/** The number of bits in each group of four. */
function nibbleCounts(word) {
  word = (word - ((word >>> 1) & 0x55555555)) | 0;
  return ((word & 0x33333333) + ((word >>> 2) & 0x33333333)) | 0;
}

function popcount(low, high) {
  const nibbles = (nibbleCounts(low) + nibbleCounts(high)) | 0;
  return Math.imul((nibbles & 0x0f0f0f0f) + ((nibbles >>> 4) & 0x0f0f0f0f), 0x01010101) >>> 24;
}

function addPairsOf(words, width, i, radius, pairs) {
  const own = i * width;
  const low = words[own];
  const high = words[own + 1];
  for (let other = own + width; other < words.length; other += width) {
    let distance = popcount(low ^ words[other], high ^ words[other + 1]);
    if (distance > radius) continue;
    for (let at = 2; at < width && distance <= radius; at += 2) {
      distance += popcount(words[own + at] ^ words[other + at], words[own + at + 1] ^ words[other + at + 1]);
    }
    if (distance <= radius) pairs.push(i, other / width);
  }
}

export function pairsWithin({ data, rows, dimensions, radius }) {
  const words = new Int32Array(data.buffer, data.byteOffset, data.length);
  return () => {
    const pairs = [];
    for (let i = 0; i < rows; i++) addPairsOf(words, dimensions, i, radius, pairs);
    return pairs;
  };
}
