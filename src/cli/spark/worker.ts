// The script that Spark starts for each task, as `node spark-worker.cjs STAGE`, beside the plan. It is bundled with
// the library, so an executor needs only Node.

import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { LineCutter } from "../read/stream";
import { PLAN_FILE, unsharedFolder, WORKER_FAULT, type Plan } from "./plan";
import { STAGES } from "./stages";

const WRITE_LENGTH = 2 ** 16;

async function* readLines(): AsyncGenerator<string[]> {
  const cutter = new LineCutter();
  for await (const chunk of process.stdin.setEncoding("latin1").iterator({ destroyOnReturn: false })) {
    yield cutter.cut(chunk);
  }
  if (cutter.rest) throw new Error("The input ends inside a row.");
}

async function main(): Promise<void> {
  const stage = STAGES[process.argv[2] as keyof typeof STAGES];
  const plan: Plan = JSON.parse(readFileSync(PLAN_FILE, "utf8"));
  if (plan.marker && !existsSync(plan.marker)) throw unsharedFolder();
  let text = "";
  for await (const lines of stage(readLines(), plan)) {
    for (const line of lines) {
      text += `${line}\n`;
      if (text.length < WRITE_LENGTH) continue;
      if (!process.stdout.write(text, "latin1")) await once(process.stdout, "drain");
      text = "";
    }
  }
  process.stdout.write(text, "latin1");
}

main().catch((error: Error) => {
  // Spark's log may not be in UTF-8.
  process.stderr.write(`${WORKER_FAULT}${Buffer.from(error.message).toString("hex")}\n`);
  process.exitCode = 1;
  // If the rest of the input were left unread, Spark would report a broken pipe in place of the cause.
  process.stdin.resume();
});
