// Scenes of hashes in every form that they can take. The oracle counts the bits of a bigint.

import { INTEGER_TYPES } from "./arrays";
import { times } from "./random";

const drawBits = (bits, random) =>
  BigInt.asUintN(
    bits,
    times(Math.ceil(bits / 32), random.u32).reduce((all, word) => (all << 32n) | BigInt(word), 0n),
  );

function flipSome(hash, bits, random) {
  for (let flips = random.below(7); flips > 0; flips--) hash ^= 1n << BigInt(random.below(bits));
  return hash;
}

function families(rows, bits, random) {
  const hashes = [];
  while (hashes.length < rows) {
    const isKin = hashes.length > 0 && random.below(2) === 0;
    hashes.push(isKin ? flipSome(random.pick(hashes), bits, random) : drawBits(bits, random));
  }
  return hashes;
}

/** Each gives bigints of `bits` bits. */
export const HASH_SHAPES = {
  families,
  "many copies"(rows, bits, random) {
    const kinds = families(1 + random.below(rows >> 2 || 1), bits, random);
    return times(rows, () => random.pick(kinds));
  },
  "a few copies"(rows, bits, random) {
    const hashes = families(rows, bits, random);
    return hashes.map((hash) => (random.below(40) ? hash : hashes[0]));
  },
  "constant bits"(rows, bits, random) {
    const [fixed, varying] = [drawBits(bits, random), drawBits(bits, random) & drawBits(bits, random)];
    return families(rows, bits, random).map((hash) => fixed ^ (hash & varying));
  },
  "one crowd"(rows, bits, random) {
    const centre = drawBits(bits, random);
    return times(rows, () => flipSome(centre, bits, random));
  },
};

export const toHexadecimal = (hash, bits) => hash.toString(16).padStart(bits / 4, "0");

/** The hashes in a flat array, the most significant axis first. It starts one value into its buffer. */
export function toIntegers(hashes, bits, Type) {
  const size = 8 * Type.BYTES_PER_ELEMENT;
  const axesOf = (hash) => times(bits / size, (axis) => BigInt.asUintN(size, hash >> BigInt(bits - size * (axis + 1))));
  return Type.from([0n, ...hashes.flatMap(axesOf)], size === 64 ? BigInt : Number).subarray(1);
}

export function hammingDistance(a, b) {
  return (a ^ b).toString(2).replaceAll("0", "").length;
}

/** A point is an array of one bigint. */
export function hashScene(random, { rows, shape = random.pick(Object.keys(HASH_SHAPES)), ...given }) {
  const { bits = random.pick([4, 8, 12, 24, 32, 60, 64, 64, 64, 68, 128, 192, 256, 328]) } = given;
  const Type = random.pick([undefined, ...INTEGER_TYPES.filter((each) => bits % (8 * each.BYTES_PER_ELEMENT) === 0)]);
  const dimensions = Type ? bits / 8 / Type.BYTES_PER_ELEMENT : 1;
  const asColumns = random.below(4) === 0;
  const toInput = (points) => {
    if (!Type) return points.map(([hash]) => toHexadecimal(hash, bits));
    const flat = toIntegers(points.flat(), bits, Type);
    return asColumns
      ? { columns: times(dimensions, (axis) => flat.filter((_, at) => at % dimensions === axis)) }
      : flat;
  };
  const measure = ([a], [b]) => {
    const distance = hammingDistance(a, b);
    return { size: distance, distance };
  };
  const points = HASH_SHAPES[shape](rows, bits, random).map((hash) => [hash]);
  return { points, Types: times(dimensions, () => Type), options: { metric: "hamming", dimensions }, measure, toInput };
}
