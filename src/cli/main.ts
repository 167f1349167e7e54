#!/usr/bin/env node
import { version } from "../../package.json";
import { helpOn } from "./arguments/help";
import { readArguments } from "./arguments/options";
import { runCommand } from "./commands";
import { Failure, UsageFailure } from "./failure";
import { TOO_LARGE_ADVICE } from "./limits";
import { isRefusedMemory } from "./memory";
import { clearProgress, say } from "./terminal";

async function main(): Promise<void> {
  const request = readArguments(process.argv.slice(2));
  if ("command" in request) await runCommand(request);
  else process.stdout.write(request.asks === "help" ? helpOn(request.topic) : `${version}\n`);
}

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader such as `head` closes the pipe early, which is not an error.
  if (error.code === "EPIPE") process.exit(0);
  say(`The result cannot be written: ${error.message}`);
  process.exit(1);
});
// The result is still written if standard error is closed.
process.stderr.on("error", () => {});

try {
  await main();
  clearProgress();
} catch (cause) {
  const error = isRefusedMemory(cause)
    ? new Failure("The system refused more memory. Free some, or split the input.")
    : cause;
  // The errors of the library and of the system have a code. Any other is a bug, and keeps its stack.
  const isExpected = error instanceof Failure || (error instanceof Error && "code" in error);
  if (!isExpected) throw error;
  const isTooLarge = "code" in error && error.code === "ERR_TOO_LARGE";
  say(`error: ${error.message}${isTooLarge ? ` ${TOO_LARGE_ADVICE}` : ""}`);
  process.exitCode = error instanceof UsageFailure ? 2 : 1;
  // A pipe that its writer keeps open would keep this process alive.
  process.stdin.destroy();
}
