// The paths that users give, as this machine and Spark each need them.

import { resolve } from "node:path";

/** Where a path is on this machine. One with another scheme than file:, such as s3a: or hdfs:, is Spark's to read. */
export function toLocalPath(path: string): string | undefined {
  const bare = path.replace(/^file:(\/\/(localhost)?)?(?=\/)/i, "");
  return /^[a-z][a-z\d+.-]+:\//i.test(bare) ? undefined : resolve(bare);
}

export function toSparkPath(path: string): string {
  const local = toLocalPath(path);
  return local ? `file:${local}` : path;
}

/** Spark takes the path of an input as a pattern. This one matches only the path itself. */
export function toPattern(path: string): string {
  return toSparkPath(path).replace(/[\\*?[\]{}]/g, "\\$&");
}
