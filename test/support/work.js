// Counts the work of a point call, which no busy machine can disturb. A step is a pair that is measured, a box that is
// compared, or one lane of a vector in which a query meets a candidate.

import { expect } from "vitest";
import { LeaderVisitor, LinkVisitor } from "../../build/clusters";
import { CountVisitor, Nearest, NearestBatch } from "../../build/neighbors";
import { ListVisitor, Probe, Walk } from "../../build/tree";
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

/** Kernels that keep a running count in the structure that is their first argument. */
const RUNNING_COUNTS = {
  nextListedBatch: stepsAt(ofWalk(ListVisitor)),
  countNextBatch: stepsAt(ofWalk(CountVisitor)),
  nextLinkedBatch: stepsAt(ofWalk(LinkVisitor)),
  electLeaders: stepsAt([LeaderVisitor, "probe", Probe, "steps"]),
  findNearestOfEach: stepsAt([Nearest, "steps"]),
  findNearestOfGroup: stepsAt(
    [NearestBatch, "search", Nearest, "steps"],
    [NearestBatch, "lister", ...ofWalk(ListVisitor)],
  ),
};

/** Kernels that measure a list of pairs, with the place of its length among their arguments. */
const LIST_LENGTHS = { keepWithin: 3, keepClosest: 4 };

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
  return counting;
}

/** Returns the result of `call`, but fails as soon as it passes its budget, which spares the wait for a quadratic run. */
export function withinSteps(budget, call) {
  const { kernelsOf } = Scratch.prototype;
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
    return result;
  } finally {
    Object.assign(Scratch.prototype, { kernelsOf });
  }
}
