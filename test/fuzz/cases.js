// Runs the cases. All that one does follows from its seed: the thresholds, the check, the input and the options.

import { parentPort, workerData } from "node:worker_threads";
import { readThresholds, setThresholds } from "../../src/tuning";
import { createRandom, times } from "../support/random";
import { LOWERED } from "../support/tunings";
import { checkBounds, drawGarbage } from "./checked/scratch";
import { AGGREGATE_CHECK } from "./checks/aggregate";
import { CLASSIC_CHECKS } from "./checks/classic";
import { DICTIONARY_CHECK } from "./checks/dictionary";
import { HASH_CHECKS } from "./checks/hash";
import { HDBSCAN_CHECK } from "./checks/hdbscan";
import { KEY_CHECKS } from "./checks/keys";
import { LOOKUP_CHECKS } from "./checks/lookups";
import { METRIC_CHECKS } from "./checks/metrics";
import { POINT_CHECKS } from "./checks/points";
import { POOL_CHECK } from "./checks/pool";
import { SPANNING_CHECK } from "./checks/spanning";
import { STATISTICS_CHECK } from "./checks/statistics";
import { STORED_INDEX_CHECK } from "./checks/stored-index";
import { VECTOR_CHECKS } from "./checks/vectors";

/** Each check is `{ calls, weight, run(random) }`, and is drawn in proportion to its weight. */
const CHECKS = [
  ...KEY_CHECKS,
  AGGREGATE_CHECK,
  ...POINT_CHECKS,
  ...LOOKUP_CHECKS,
  ...VECTOR_CHECKS,
  ...METRIC_CHECKS,
  ...HASH_CHECKS,
  ...CLASSIC_CHECKS,
  DICTIONARY_CHECK,
  SPANNING_CHECK,
  STATISTICS_CHECK,
  HDBSCAN_CHECK,
  STORED_INDEX_CHECK,
  POOL_CHECK,
];
const TICKETS = CHECKS.flatMap((check) => times(check.weight, () => check));

const SHIPPED = readThresholds();
const THRESHOLDS = Object.entries(LOWERED);

/** Sets each threshold to its shipped value, its lowered one, or a doubling of that on the way between. */
function drawTuning(random) {
  const shippedFraction = random.pick([0, 0.1, 0.1, 0.5, 1]);
  const tuning = { ...SHIPPED };
  for (const [name, lowered] of THRESHOLDS) {
    const doubled = lowered * random.pick([1, 1, 2, 4]);
    tuning[name] = random.fraction() < shippedFraction ? SHIPPED[name] : doubled < SHIPPED[name] ? doubled : lowered;
  }
  // Grouping never ends unless a table can take a whole block, and a whole bucket.
  tuning.maxTableKeys = Math.max(tuning.maxTableKeys, tuning.blockBytes / 8);
  tuning.bucketRows = Math.min(tuning.bucketRows, tuning.maxTableKeys / 8);
  return tuning;
}

const { cases, seconds, seed, checked, finished } = workerData;
if (checked) checkBounds();
const counts = new Map(CHECKS.flatMap(({ calls }) => calls.map((call) => [call, 0])));
const start = performance.now();
const elapsed = () => (performance.now() - start) / 1000;

for (; finished[0] < cases && elapsed() < seconds; finished[0]++) {
  const random = createRandom(seed + finished[0]);
  // The first draws of neighbouring seeds are alike, so they are dropped.
  times(4, random.u32);
  const garbageSeed = random.u32();
  setThresholds(drawTuning(random));
  if (checked) drawGarbage(garbageSeed);
  const { calls, run } = random.pick(TICKETS);
  await run(random);
  for (const call of calls) counts.set(call, counts.get(call) + 1);
}
parentPort.postMessage({ counts, elapsed: elapsed() });
