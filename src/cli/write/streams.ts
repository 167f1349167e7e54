// The names after -o that stand for a stream, and not for a file to be replaced.

import { statSync } from "node:fs";

/** Standard output may lead to a file that the shell has opened, perhaps to append to it. */
const STANDARD_OUTPUT = /^(-|\/dev\/stdout|\/dev\/fd\/1|\/proc\/self\/fd\/1)$/;
const OPEN_DESCRIPTOR = /^\/dev\/(stderr|fd\/\d+)$|^\/proc\/self\/fd\/\d+$/;

/** Whether the name stands for standard output. */
export function isStandardOutput(path: string | undefined): path is undefined {
  return path === undefined || STANDARD_OUTPUT.test(path);
}

/** Whether the path leads to a pipe or a device, which is written to and never replaced. */
export function isStream(path: string): boolean {
  const stats = statSync(path, { throwIfNoEntry: false });
  return OPEN_DESCRIPTOR.test(path) || (stats !== undefined && !stats.isFile() && !stats.isDirectory());
}
