// Counts the work of a point call, which no busy machine can disturb. A step is a pair that is measured, a box that is
// compared, one lane of a vector in which a query meets a candidate, a point in a node that is built, a window of a
// grid's sweep, or a visit to a cell of the sieve.
//
// The scan is turned off meanwhile. It is quadratic by design, and would take inputs as small as these for its low cost
// a pair. `costs.test.js` checks that it leaves the large ones alone.

import { expect } from "vitest";
import { LeaderVisitor, LinkVisitor } from "../../build/clusters";
import { BallVisitor, BoxVisitor } from "../../build/lookups";
import { CountVisitor, Nearest, NearestBatch } from "../../build/neighbors";
import { Sweep } from "../../build/points";
import { OutsiderSearch } from "../../build/spanning";
import { ListVisitor, Node, Probe, Tree, Walk } from "../../build/tree";
import { pointTuning } from "../../src/points/tuning";
import { Scratch } from "../../src/wasm/scratch";

/** Follows fields from one structure to the next. The path is a structure, a field, a structure, a field and so on. */
function follow(scratch, address, [struct, field, ...rest]) {
  const value = scratch.getField(struct, address, field);
  return rest.length > 0 ? follow(scratch, value, rest) : value;
}

const stepsAt =
  (...paths) =>
  (scratch, job) =>
    paths.reduce((sum, path) => sum + follow(scratch, job, path), 0);

const ofWalk = (visitor) => [visitor, "walk", Walk, "probe", Probe, "steps"];

/** The sum of the sizes of a tree's nodes so far. The build passes over a node's points a few times at most. */
function stepsOfBuild(scratch, tree) {
  const [nodes, bytes, nodeBytes] = ["nodes", "bytes", "nodeBytes"].map((field) => scratch.getField(Tree, tree, field));
  let steps = 0;
  for (let node = nodes; node < nodes + bytes; node += nodeBytes) {
    steps += scratch.getField(Node, node, "end") - scratch.getField(Node, node, "start");
  }
  return steps;
}

/** Kernels that keep a running count in the structure that is their first argument. */
const RUNNING_COUNTS = {
  growTree: stepsOfBuild,
  sweepPlane: stepsAt([Sweep, "steps"]),
  nextListedBatch: stepsAt(ofWalk(ListVisitor)),
  countNextBatch: stepsAt(ofWalk(CountVisitor)),
  nextLinkedBatch: stepsAt(ofWalk(LinkVisitor)),
  electLeaders: stepsAt([LeaderVisitor, "probe", Probe, "steps"]),
  listRowsInBall: stepsAt([BallVisitor, "probe", Probe, "steps"]),
  addRowsInBox: stepsAt([BoxVisitor, "probe", Probe, "steps"]),
  searchOutsiders: stepsAt([OutsiderSearch, "steps"]),
  findNearestOfEach: stepsAt([Nearest, "steps"]),
  findNearestOfGroup: stepsAt(
    [NearestBatch, "search", Nearest, "steps"],
    [NearestBatch, "lister", ...ofWalk(ListVisitor)],
  ),
};

/** Kernels that go through a list of pairs or visits, with the place of its length among their arguments. */
const LIST_LENGTHS = { keepWithin: 3, keepClosest: 4, nameVisitors: 2 };

function countingKernels(scratch, kernels, spend) {
  const counting = { ...kernels };
  for (const [name, read] of Object.entries(RUNNING_COUNTS)) {
    counting[name] = (job, ...rest) => {
      const before = read(scratch, job);
      const result = kernels[name](job, ...rest);
      spend(read(scratch, job) - before);
      return result;
    };
  }
  for (const [name, place] of Object.entries(LIST_LENGTHS)) {
    counting[name] = (...args) => (spend(args[place]), kernels[name](...args));
  }
  counting.sweepRuns = (...args) => {
    const windows = kernels.sweepRuns(...args);
    spend(windows);
    return windows;
  };
  return counting;
}

/** Runs `call` and counts its steps. It fails as soon as it passes its budget, which spares the wait for a quadratic run. */
function countSteps(budget, call) {
  const { kernelsOf } = Scratch.prototype;
  const { minScanDimensions } = pointTuning;
  pointTuning.minScanDimensions = Infinity;
  const wrapped = new Map();
  let steps = 0;
  const spend = (count) => {
    if ((steps += count) > budget) expect.fail(`Took over ${budget} steps.`);
  };
  Scratch.prototype.kernelsOf = function (load) {
    const kernels = kernelsOf.call(this, load);
    if (!wrapped.has(kernels)) wrapped.set(kernels, countingKernels(this, kernels, spend));
    return wrapped.get(kernels);
  };
  try {
    const result = call();
    expect(steps, "steps that were counted").toBeGreaterThan(0);
    return { result, steps };
  } finally {
    Object.assign(Scratch.prototype, { kernelsOf });
    Object.assign(pointTuning, { minScanDimensions });
  }
}

/** Returns the result of a call that is known to take about `measured` steps. It may take up to twice as many. */
export function withinTwice(measured, call) {
  return countSteps(2 * measured, call).result;
}

/** The larger of two inputs has this many times the rows, so a quadratic call takes 64 times the steps on it. */
const SIZE_RATIO = 8;

/** Twice what a linear call needs, which leaves room for a deeper tree. */
const MAX_STEP_RATIO = 2 * SIZE_RATIO;

/** Inputs of one shape for `withLinearWork`: a small one, and one of `rows` rows. */
export const atTwoSizes = (rows, make) => ({ small: make(rows / SIZE_RATIO), large: make(rows) });

/** Returns the result of `call` on the large input, but fails if its steps outgrow those on the small one. */
export function withLinearWork({ small, large }, call) {
  const { steps } = countSteps(Infinity, () => call(small));
  return countSteps(MAX_STEP_RATIO * steps, () => call(large)).result;
}
