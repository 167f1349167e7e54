import { readdirSync } from "node:fs";

/**
 * A job is the default export of a file in jobs/, and takes that file's name.
 *
 * @typedef {object} Job
 * @property {string} title
 * @property {string} [entry] The file of dist/ that `prepare` is given, if not "index".
 * @property {string} task The function that each peer exports: from an input to the call to time.
 * @property {Record<string, Function>} inputs The first is the headline.
 * @property {string[]} [defaultInputs] Those that a run without flags takes. A job that does not list them
 *   takes all that it has time for, and its headline at small sizes too.
 * @property {(library: object, input: object) => Function} prepare Gives semisort's call to time.
 * @property {(result: any, input: object) => ArrayLike<number>[]} answer What must agree; plain arrays count as u32.
 * @property {number} [tolerance] For peers that are not exact. The answer is then one Float64Array of sums, each of which
 *   may differ by this share.
 * @property {Record<string, Peer>} peers By file name in peers/, native/ or python/.
 * @property {{ peer: string, input?: string | RegExp, floor?: number, goal?: number }[]} targets
 *   Ratios at a million rows. The first match applies.
 * @property {(input: object) => number | undefined} [scratchLimit] In bytes a row.
 *
 * @typedef {object} Peer
 * @property {boolean} [native]
 * @property {boolean} [python]
 * @property {string} [note] Printed with its figures: what we composed, or how its work differs from semisort's.
 * @property {boolean} [answersOtherwise] It is a yardstick that does another job, so its answer is not compared.
 * @property {(input: object) => boolean} [accepts] Whether it can do this input at all.
 * @property {string[]} [usualInputs] It runs on the others only when --peers names it.
 */

export const jobNames = readdirSync(new URL("../jobs", import.meta.url))
  .filter((file) => file.endsWith(".js"))
  .map((file) => file.slice(0, -".js".length))
  .toSorted();

/** @returns {Promise<Job & { name: string }>} */
export async function loadJob(name) {
  const { default: job } = await import(`../jobs/${name}.js`);
  return { ...job, name };
}
