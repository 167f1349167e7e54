import { expect, test, vi } from "vitest";
import { Flock, meet } from "../../docs/examples/flock";
import { createRandom } from "../support/random";

vi.mock("semisort", () => import("../../src"));

class BruteForceFlock extends Flock {
  lookAround() {
    const { positions: p, sight } = this;
    for (let i = 0; i < p.length / 2; i++) {
      for (let j = 0; j < i; j++) {
        if (Math.hypot(p[2 * i] - p[2 * j], p[2 * i + 1] - p[2 * j + 1]) <= sight) meet(this.birds, i, j);
      }
    }
  }
}

test("the flock flies as one whose birds look at every other, and stays in its square", () => {
  const random = createRandom(1);
  const positions = Float64Array.from({ length: 800 }, () => random.below(2 ** 30) / 2 ** 30);
  const velocities = positions.map(() => (random.below(2001) - 1000) / 100_000);
  const [flock, oracle] = [Flock, BruteForceFlock].map((Kind) => new Kind(positions.slice(), velocities.slice(), 0.1));
  for (let frame = 0; frame < 30; frame++) {
    flock.step();
    oracle.step();
  }
  expect(flock.positions).not.toEqual(positions);
  expect(flock.positions.every((value) => value >= 0 && value <= 1)).toBe(true);
  flock.positions.forEach((value, at) => expect(value).toBeCloseTo(oracle.positions[at], 10));
});
