import type { Command, Options } from "../arguments/options";
import { takeLosses } from "../losses";
import { checkOutput, writeTable } from "../write";
import { clusters } from "./cluster";
import { dedupe } from "./dedupe";
import { groups } from "./group";
import { closest, nearestPoints, pairs } from "./pairs";
import type { Result } from "./results";

/** Each command reads its input and calls the library. */
const COMMANDS: Record<Command, (options: Options) => Promise<Result>> = {
  closest,
  pairs,
  nearest: nearestPoints,
  cluster: clusters,
  dedupe,
  group: groups,
};

/** Runs a command, from its input to its output. */
export async function runCommand(options: Options): Promise<void> {
  if (options.engine === "spark") return (await import("../spark/job")).runOnSpark(options);
  checkOutput(options);
  // One process may run several commands, and each starts with no losses.
  takeLosses();
  const result = await COMMANDS[options.command](options);
  await writeTable(result, options, options.other ? [options.file, options.other.file] : [options.file]);
  result.report?.();
}
