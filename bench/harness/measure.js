// Times are in milliseconds throughout.
const WARM_UP_TIME = 60;
// Quick calls are timed in batches this long, which hide the clock's cost and a cold cache.
const BATCH_TIME = 4;
// A contender runs until it has had this much time, within the caller's bounds on its runs.
const TIME_BUDGET = 150;
const COPY_RUNS = 11;

/** The spread is half the interquartile range, as a share of the median. */
export function summarize(times) {
  const sorted = times.toSorted((a, b) => a - b);
  const quantile = (share) => {
    const at = share * (sorted.length - 1);
    const below = sorted[Math.floor(at)];
    return below + (at % 1) * (sorted[Math.ceil(at)] - below);
  };
  const median = quantile(0.5);
  return {
    median,
    spread: (quantile(0.75) - quantile(0.25)) / 2 / median,
    runs: times.length,
  };
}

async function warmUp(contender) {
  const firstCall = await contender.time(1);
  let callTime = firstCall;
  const batchSize = () => Math.ceil(BATCH_TIME / Math.max(callTime, 1e-6));
  for (let spent = firstCall; spent < WARM_UP_TIME;) {
    const calls = batchSize();
    callTime = await contender.time(calls);
    spent += calls * callTime;
  }
  return { firstCall, calls: batchSize() };
}

function wantsRun({ times, calls }, runs) {
  const spent = calls * times.reduce((sum, time) => sum + time, 0);
  return times.length < (spent < TIME_BUDGET ? runs.most : runs.least);
}

/** The least that any pass over the input costs: one copy, into memory already touched. */
function timeCopy({ data }) {
  if (!ArrayBuffer.isView(data)) return undefined;
  const copy = data.slice();
  const calls = Math.ceil(1e5 / data.length);
  const times = Array.from({ length: COPY_RUNS }, () => {
    const start = performance.now();
    for (let i = 0; i < calls; i++) copy.set(data);
    return (performance.now() - start) / calls;
  });
  return summarize(times).median;
}

function agree(theirs, ours, tolerance) {
  if (!tolerance) return theirs === ours;
  return theirs.length === ours.length && ours.every((sum, at) => Math.abs(theirs[at] - sum) <= tolerance * sum);
}

/** Times semisort and the peers in turn on one input, and compares their answers. */
export async function measure(job, input, peerNames, runs, startContender) {
  const entries = [];
  for (const peer of [undefined, ...peerNames]) {
    const contender = await startContender(job, input, peer);
    entries.push({ peer, contender, times: [], ...(await warmUp(contender)) });
  }

  for (let due = entries; due.length > 0; due = due.filter((entry) => wantsRun(entry, runs))) {
    for (const { contender, calls, times } of due) times.push(await contender.time(calls));
  }

  const results = [];
  for (const { peer, contender, times, firstCall } of entries) {
    results.push({
      peer,
      firstCall,
      ...summarize(times),
      ...(await contender.finish()),
    });
  }
  const [ours, ...peers] = results;
  const wrong = peers
    .filter(({ peer, answer }) => !agree(answer, ours.answer, job.tolerance) && !job.peers[peer]?.answersOtherwise)
    .map(({ peer }) => peer);
  if (wrong.length > 0) {
    throw new Error(`semisort and ${wrong.join(", ")} disagree on ${job.name}, ${input.name}, ${input.rows} rows.`);
  }
  return { ours, peers, copyTime: timeCopy(input) };
}
