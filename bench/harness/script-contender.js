import { fork, spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

const WORKER = fileURLToPath(new URL("worker.js", import.meta.url));
const OUR_DIST = new URL("../../dist", import.meta.url).href;

/** Why a JavaScript peer cannot run here, or undefined if it can. */
export function scriptObstacle(peer) {
  const file = fileURLToPath(new URL(`../peers/${peer}.js`, import.meta.url));
  const { status, stderr } = spawnSync(process.execPath, [file], {
    encoding: "utf8",
  });
  if (status === 0) return undefined;
  if (/Cannot find (package|native binding)/.test(stderr)) return "its package is not installed";
  throw new Error(`The peer ${peer} failed to load:\n${stderr}`);
}

/** Starts a peer, or semisort if none is named, with a heap and a JIT of its own. `dist` is the URL of a build. */
export async function startScript(job, input, peer, dist = OUR_DIST) {
  const child = fork(WORKER, {
    execArgv: ["--expose-gc"],
    serialization: "advanced",
  });
  const exited = new Promise((resolve) => child.once("exit", resolve));

  async function ask(request, argument) {
    const replied = new Promise((resolve) => child.once("message", resolve));
    child.send({ request, argument });
    const message = await Promise.race([replied, exited.then(() => undefined)]);
    if (!message) throw new Error(`${peer ?? "semisort"} failed on ${job.name}, ${input.name}.`);
    return message.reply;
  }

  const importTime = await ask("start", { jobName: job.name, peer, dist, input });
  return {
    time: (calls) => ask("time", calls),
    async finish() {
      const outcome = await ask("finish");
      child.kill();
      await exited;
      return { ...outcome, importTime };
    },
  };
}
