// A peer in another language is a program that reads its input from a file. For each count on its standard input it makes
// that many calls and prints the milliseconds a call, and at the end it writes its answer to a second file.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { digest } from "./digest.js";

export const BUILD = fileURLToPath(new URL("../build", import.meta.url));
// Has glibc keep freed memory, so that these peers, like semisort, reuse their scratch.
const KEEP_MEMORY = { MALLOC_MMAP_MAX_: 0, MALLOC_TRIM_THRESHOLD_: 2 ** 34 };
const ONE_THREAD = { OMP_NUM_THREADS: 1, OPENBLAS_NUM_THREADS: 1, MKL_NUM_THREADS: 1 };
// Unset, these leave OpenBLAS to choose the best kernels for the processor.
const BEST_BLAS = { OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };

/** The paths of the two files follow `args`. */
export function startProgram(job, input, peer, [program, ...args]) {
  const [inputFile, answerFile] = ["input", "answer"].map((kind) => join(BUILD, `${peer}-${process.pid}.${kind}`));
  mkdirSync(BUILD, { recursive: true });
  writeFileSync(inputFile, input.data);
  const child = spawn(program, [...args, inputFile, answerFile], {
    env: { ...process.env, ...KEEP_MEMORY, ...ONE_THREAD, ...BEST_BLAS },
    stdio: ["pipe", "pipe", "inherit"],
  });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();

  return {
    async time(calls) {
      child.stdin.write(`${calls}\n`);
      const { done, value } = await lines.next();
      if (done) throw new Error(`${peer} failed on ${job.name}, ${input.name}.`);
      return Number(value);
    },
    async finish() {
      child.stdin.end();
      await once(child, "exit");
      const bytes = readFileSync(answerFile);
      const answer = job.tolerance ? new Float64Array(Uint8Array.from(bytes).buffer) : digest([bytes]);
      rmSync(inputFile);
      rmSync(answerFile);
      return { answer };
    },
  };
}
