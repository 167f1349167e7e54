// A flock in the unit square. In each frame every bird looks at those near it, and steers by them.
// The birds live in typed arrays and each frame's pairs lie where the last one's did, so no array is ever thrown away.
import { pairsWithin } from "semisort";

/** How much of the gap to its neighbours' mean velocity a bird closes in a frame. */
const ALIGNMENT = 0.05;

/** How strongly a bird leaves the middle of its neighbours. */
const SEPARATION = 0.02;

// What a bird shows to the others and what it sums up from them lie side by side, so that a pair touches two places.
const [SIGNAL_X, SIGNAL_Y, SUM_X, SUM_Y, NEIGHBORS, FIELDS] = [0, 1, 2, 3, 4, 5];

export class Flock {
  #pairs;

  /** `positions` and `velocities` are `[x0, y0, x1, y1, ...]`, and change in place. A bird sees as far as `sight`. */
  constructor(positions, velocities, sight) {
    this.positions = positions;
    this.velocities = velocities;
    this.sight = sight;
    this.birds = new Float64Array((FIELDS * positions.length) / 2);
  }

  step() {
    this.signal();
    this.lookAround();
    this.fly();
  }

  /** Both rules are linear, so one bird's pull on another is the difference of their signals. */
  signal() {
    const { positions, velocities, birds } = this;
    birds.fill(0);
    for (let at = 0, own = 0; at < positions.length; at += 2, own += FIELDS) {
      birds[own + SIGNAL_X] = ALIGNMENT * velocities[at] - SEPARATION * positions[at];
      birds[own + SIGNAL_Y] = ALIGNMENT * velocities[at + 1] - SEPARATION * positions[at + 1];
    }
  }

  lookAround() {
    // A sum needs no order, and last frame's pairs are done with.
    const pairs = pairsWithin(this.positions, this.sight, { sorted: false, reuse: this.#pairs });
    const { birds } = this;
    for (let at = 0; at < pairs.length; at += 2) meet(birds, pairs[at], pairs[at + 1]);
    this.#pairs = pairs;
  }

  neighborsOf(bird) {
    return this.birds[FIELDS * bird + NEIGHBORS];
  }

  /** Each bird follows its mean pull. */
  fly() {
    const { birds } = this;
    for (let at = 0, own = 0; own < birds.length; at += 2, own += FIELDS) {
      const share = 1 / Math.max(birds[own + NEIGHBORS], 1);
      this.velocities[at] += share * birds[own + SUM_X];
      this.velocities[at + 1] += share * birds[own + SUM_Y];
    }
    move(this.positions, this.velocities);
  }
}

/** Two birds pull on each other equally, in opposite directions. */
export function meet(birds, i, j) {
  const a = FIELDS * i;
  const b = FIELDS * j;
  const x = birds[b + SIGNAL_X] - birds[a + SIGNAL_X];
  const y = birds[b + SIGNAL_Y] - birds[a + SIGNAL_Y];
  birds[a + SUM_X] += x;
  birds[a + SUM_Y] += y;
  birds[a + NEIGHBORS]++;
  birds[b + SUM_X] -= x;
  birds[b + SUM_Y] -= y;
  birds[b + NEIGHBORS]++;
}

/** A bird turns back where it would leave the square. */
function move(positions, velocities) {
  for (let at = 0; at < positions.length; at++) {
    const next = positions[at] + velocities[at];
    if (next >= 0 && next <= 1) positions[at] = next;
    else velocities[at] = -velocities[at];
  }
}
