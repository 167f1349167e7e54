// The procedure "deterministic-closest-pair" of Dietzfelbinger, Hagerup, Katajainen and Penttonen (Remark 3.3).

import { rangeError } from "../../errors";
import type { AnyRecord } from "../../input/layout";
import { readOptions } from "../../input/options";
import { loadPoints } from "../../points/space/block";
import { POINT_OPTIONS, readPoints, type PointOptions, type PointInput, type PointSet } from "../../points/space/read";
import { randomFor } from "../../random";
import { argsort } from "../../sort/argsort";
import { withScratch } from "../../wasm/scratch";
import { Contest, type CountedPair } from "./contest";
import { divideAndConquer } from "./divide";
import { sweep } from "./sweep";

/** Enters enough pairs in a contest to include the closest. */
type Method = (contest: Contest) => void;

/** The answer of `closestPair`, by measuring all n (n - 1) / 2 pairs. */
export function bruteForceClosestPair<Row = AnyRecord>(
  points: PointInput<Row>,
  options?: PointOptions<Row>,
): CountedPair | null {
  return solve(read("bruteForceClosestPair", points, options), (contest) => {
    contest.enterAll(Uint32Array.from({ length: contest.block.rows }, (_, row) => row));
  });
}

/** The answer of `closestPair`, by a plane sweep in O(n log n) time. It takes one or two dimensions. */
export function sweepClosestPair<Row = AnyRecord>(
  points: PointInput<Row>,
  options?: PointOptions<Row>,
): CountedPair | null {
  const set = read("sweepClosestPair", points, options);
  checkOpenSpace(set);
  checkDimensions(set, 2, "a plane sweep takes");
  return solve(set, unlessRepeated(sweep));
}

/** The answer of `closestPair`, by divide and conquer in any number of dimensions. */
export function divideAndConquerClosestPair<Row = AnyRecord>(
  points: PointInput<Row>,
  options?: PointOptions<Row>,
): CountedPair | null {
  const set = read("divideAndConquerClosestPair", points, options);
  checkOpenSpace(set);
  return solve(set, unlessRepeated(divideAndConquer));
}

/** The method that Remark 3.3 advises for a large set in the contest's dimensions. */
export function deterministicClosestPair(contest: Contest): void {
  unlessRepeated(contest.axes.length <= 2 ? sweep : divideAndConquer)(contest);
}

/** Refuses points of over `most` dimensions. `who` is the subject and verb of the reason. */
export function checkDimensions({ name, dimensions }: PointSet, most: number, who: string): void {
  if (dimensions <= most) return;
  throw rangeError(
    "ERR_INPUT_SHAPE",
    `${name} has ${dimensions} dimensions, and ${who} at most ${most}. Use divideAndConquerClosestPair or closestPair.`,
  );
}

/** The published algorithms order points along axes that have two ends. */
export function checkOpenSpace({ periods }: PointSet): void {
  if (!periods) return;
  throw rangeError("ERR_OPTION", "box cannot be used with this algorithm. Use closestPair or bruteForceClosestPair.");
}

/** They measure gaps between coordinates, and know nothing of bits. */
export function checkCoordinates({ isHamming }: PointSet): void {
  if (isHamming) throw rangeError("ERR_OPTION", '"hamming" cannot be used with this algorithm. Use closestPair.');
}

function read(call: string, points: PointInput, options: PointOptions | undefined): PointSet {
  const set = readPoints(points, "points", readOptions(call, options, POINT_OPTIONS));
  checkCoordinates(set);
  // Nothing is drawn, but a bad seed is refused as in every other call.
  if (options?.seed !== undefined) randomFor(options.seed);
  return set;
}

function solve(set: PointSet, method: Method): CountedPair | null {
  return withScratch((scratch) => {
    const contest = new Contest(scratch, loadPoints(scratch, set));
    if (set.rows < 2) return null;
    method(contest);
    return { ...contest.best()!, stats: { distanceEvaluations: contest.evaluations } };
  });
}

/** Any number of copies fit in a box, and all their pairs tie. Sorting finds them first, next to each other. */
function unlessRepeated(method: Method): Method {
  return (contest) => {
    const { axes } = contest;
    const rows = argsort({ columns: axes.map(({ values }) => values) });
    for (let place = 1; place < rows.length; place++) {
      const [a, b] = [rows[place - 1], rows[place]];
      if (axes.every((axis) => axis.gap(a, b) === 0)) contest.enter(a, b);
    }
    if (!contest.best()) method(contest);
  };
}
