// A string's sketch is a hash of its length and of a few of its characters. Equal strings have equal sketches.

import type { Random } from "../random";
import { sampleSize } from "./code-by-map";

/** A sketch of more characters is slower than a Map. The limit is lower for few keys, whose Map stays in cache. */
const MAX_POSITIONS_FOR_FEW = 5;
const MAX_POSITIONS_FOR_MANY = 16;

export function sketchOf(value: unknown, positions: readonly number[], multiplier: number): number {
  if (typeof value !== "string") return 0;
  const { length } = value;
  let hash = length + 1;
  for (let i = 0; i < positions.length; i++) {
    const position = positions[i];
    hash = (Math.imul(hash, multiplier) + (position < length ? value.charCodeAt(position) : 0)) | 0;
  }
  return hash;
}

/** Positions whose characters tell the strings of a sample apart, if a few suffice and most values are strings. */
export function choosePositions(values: readonly unknown[], rows: number, random: Random): number[] | undefined {
  const draws = sampleSize(rows);
  const sample = Array.from({ length: draws }, () => values[random.next() % rows]).filter(
    (value) => typeof value === "string",
  );
  if (2 * sample.length < draws) return undefined;

  const positions: number[] = [];
  while (positions.length <= MAX_POSITIONS_FOR_MANY) {
    const multiplier = random.next() | 1;
    const owners = new Map<number, string>();
    const isCollisionFree = sample.every((text) => {
      const sketch = sketchOf(text, positions, multiplier);
      const owner = owners.get(sketch) ?? text;
      owners.set(sketch, text);
      if (owner === text) return true;
      let position = 0;
      while (owner[position] === text[position]) position++;
      positions.push(position);
      return false;
    });
    if (isCollisionFree)
      return positions.length <= MAX_POSITIONS_FOR_FEW || 2 * owners.size > draws ? positions : undefined;
  }
  return undefined;
}
