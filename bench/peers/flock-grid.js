// The flock of docs/examples with a grid of its own, as a simulation would write it: it knows its bounds, keeps its
// arrays from frame to frame, and lets each pair meet as it is found, without listing any.
import { Flock, meet } from "../../docs/examples/flock.js";
import { replayFrame } from "../inputs/flock.js";

class GridFlock extends Flock {
  constructor(positions, velocities, sight) {
    super(positions, velocities, sight);
    // Empty cells surround the square, so that no run of cells leaves the grid.
    this.width = Math.floor(1 / sight) + 3;
    this.starts = new Int32Array(this.width ** 2 + 1);
    this.cells = new Int32Array(positions.length / 2);
    this.rows = new Int32Array(positions.length / 2);
    this.sorted = new Float64Array(positions.length);
  }

  sortByCell() {
    const { positions, width, starts, cells, rows, sorted } = this;
    const scale = 1 / this.sight;
    starts.fill(0);
    for (let bird = 0; bird < rows.length; bird++) {
      cells[bird] = (((positions[2 * bird + 1] * scale) | 0) + 1) * width + ((positions[2 * bird] * scale) | 0) + 1;
      starts[cells[bird]]++;
    }
    for (let cell = 1; cell < starts.length; cell++) starts[cell] += starts[cell - 1];
    for (let bird = 0; bird < rows.length; bird++) {
      const at = --starts[cells[bird]];
      rows[at] = bird;
      sorted[2 * at] = positions[2 * bird];
      sorted[2 * at + 1] = positions[2 * bird + 1];
    }
  }

  lookAround() {
    this.sortByCell();
    const { width, starts } = this;
    for (let cell = width; cell < width * (width - 1) - 1; cell++) {
      for (let at = starts[cell]; at < starts[cell + 1]; at++) {
        // Half of the neighbourhood finds each pair once: the rest of this cell and the next, and the three above.
        this.meetRun(at, at + 1, starts[cell + 2]);
        this.meetRun(at, starts[cell + width - 1], starts[cell + width + 2]);
      }
    }
  }

  meetRun(at, start, end) {
    const { birds, rows, sorted } = this;
    const limit = this.sight * this.sight;
    const x = sorted[2 * at];
    const y = sorted[2 * at + 1];
    for (let other = start; other < end; other++) {
      const dx = sorted[2 * other] - x;
      const dy = sorted[2 * other + 1] - y;
      if (dx * dx + dy * dy <= limit) meet(birds, rows[at], rows[other]);
    }
  }
}

export const flyFrame = (input) => replayFrame(GridFlock, input);
