// The process of one JavaScript contender on one input. It does nothing between requests.
import { setTimeout as sleep } from "node:timers/promises";
import { loadJob } from "./jobs.js";

const IDLE_MILLISECONDS = 4;
const IDLE_CPU_MICROSECONDS = 1000;

const memories = [];
WebAssembly.Memory = class extends WebAssembly.Memory {
  constructor(limits) {
    super(limits);
    memories.push(this);
  }
};

let job;
let input;
let call;
let result;

function bytesOf(output) {
  if (ArrayBuffer.isView(output)) return output.byteLength;
  return Object.values(output ?? {})
    .filter(ArrayBuffer.isView)
    .reduce((sum, array) => sum + array.byteLength, 0);
}

const requests = {
  async start({ jobName, peer, dist, input: sent }) {
    job = await loadJob(jobName);
    const start = performance.now();
    const module = await import(peer ? `../peers/${peer}.js` : `${dist}/${job.entry ?? "index"}.js`);
    const importTime = performance.now() - start;
    // Deserializing leaves the data inside the message's buffer, which no user's array is.
    input = { ...sent, data: sent.data.slice() };
    call = peer ? module[job.task](input) : job.prepare(module, input);
    return importTime;
  },

  time(calls) {
    const start = performance.now();
    for (let i = 0; i < calls; i++) result = call();
    return (performance.now() - start) / calls;
  },

  finish: async () => ({
    // The digest loads `crypto`, which a first call must pay for itself.
    answer: job.tolerance
      ? job.answer(result, input)[0]
      : (await import("./digest.js")).digest(job.answer(result, input)),
    outputBytes: bytesOf(result),
    // Wasm memory never shrinks, so its last size is its peak.
    scratchBytes: Math.max(0, ...memories.map(({ buffer }) => buffer.byteLength)),
  }),
};

/** Waits until no collector or compiler thread is left to run during another contender's turn. */
async function settle() {
  // A forced full collection would also discard optimized code, and slow the next run severalfold.
  globalThis.gc({ type: "minor" });
  for (;;) {
    const before = process.cpuUsage();
    await sleep(IDLE_MILLISECONDS);
    const { user, system } = process.cpuUsage(before);
    if (user + system < IDLE_CPU_MICROSECONDS) return;
  }
}

process.on("message", async ({ request, argument }) => {
  const reply = await requests[request](argument);
  await settle();
  process.send({ reply });
});
