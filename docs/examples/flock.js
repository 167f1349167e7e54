// A flock in the unit square. In each frame every bird looks at those near it, and steers by them.
// The birds live in typed arrays and each frame's pairs lie where the last one's did, so no array is ever thrown away.
import { pairsWithin } from "semisort";

/** How much of the gap to its neighbours' mean velocity a bird closes in a frame. */
const ALIGNMENT = 0.05;

/** How strongly a bird leaves the middle of its neighbours. */
const SEPARATION = 0.02;

/** For each bird: the number of its neighbours, and the sum of their pulls along x and y. */
const SUMS = 3;

export class Flock {
  #pairs;

  /** `positions` and `velocities` are `[x0, y0, x1, y1, ...]`, and change in place. A bird sees as far as `sight`. */
  constructor(positions, velocities, sight) {
    this.positions = positions;
    this.velocities = velocities;
    this.sight = sight;
    this.sums = new Float64Array((SUMS * positions.length) / 2);
  }

  step() {
    this.sums.fill(0);
    this.lookAround();
    this.fly();
  }

  lookAround() {
    // A sum needs no order, and last frame's pairs are done with.
    const pairs = pairsWithin(this.positions, this.sight, { sorted: false, reuse: this.#pairs });
    for (let at = 0; at < pairs.length; at += 2) this.meet(pairs[at], pairs[at + 1]);
    this.#pairs = pairs;
  }

  /** Two birds pull on each other equally, in opposite directions. */
  meet(i, j) {
    const { positions: p, velocities: v, sums } = this;
    const x = ALIGNMENT * (v[2 * j] - v[2 * i]) - SEPARATION * (p[2 * j] - p[2 * i]);
    const y = ALIGNMENT * (v[2 * j + 1] - v[2 * i + 1]) - SEPARATION * (p[2 * j + 1] - p[2 * i + 1]);
    sums[SUMS * i]++;
    sums[SUMS * i + 1] += x;
    sums[SUMS * i + 2] += y;
    sums[SUMS * j]++;
    sums[SUMS * j + 1] -= x;
    sums[SUMS * j + 2] -= y;
  }

  neighborsOf(bird) {
    return this.sums[SUMS * bird];
  }

  /** Each bird follows its mean pull, and turns back where it would leave the square. */
  fly() {
    const { positions, velocities, sums } = this;
    for (let at = 0; at < positions.length; at++) {
      const bird = at >> 1;
      velocities[at] += sums[SUMS * bird + 1 + (at & 1)] / Math.max(this.neighborsOf(bird), 1);
      const next = positions[at] + velocities[at];
      if (next >= 0 && next <= 1) positions[at] = next;
      else velocities[at] = -velocities[at];
    }
  }
}
