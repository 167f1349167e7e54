// The options of a point call, with a cure for the names that SciPy, scikit-learn, turf and kdbush use for them.

import { readOptions } from "../../input/options";

/** Our option for each of theirs. Theirs are in lower case without underscores, so that any spelling is found. */
const RENAMED = new Map([
  ["boxsize", "box"],
  ["p", "metric"],
  ["nneighbors", "k"],
  ["maxresults", "k"],
  ["minsamples", "minPoints"],
  ["clusterselectionmethod", "selection"],
  ["clusterselectionepsilon", "minRadius"],
  ["returndistance", "distances"],
  ["returnsorted", "sorted"],
  ["sortresults", "sorted"],
]);

/** As `readOptions`. It is a function of its own so that a bundle without point calls carries no cures. */
export const readPointOptions: typeof readOptions = (call, options, names) =>
  readOptions(call, options, names, cureFor);

function cureFor(given: string, names: readonly string[]): string | undefined {
  const name = given.toLowerCase().replaceAll("_", "");
  const ours = RENAMED.get(name);
  if (ours && names.includes(ours)) return `Use "${ours}".`;
  if (/^(maxdistance|distanceupperbound|r|radius|eps)$/.test(name)) {
    // To SciPy's nearest-neighbour search, eps is the error allowed.
    if (names.includes("radius")) return name === "eps" ? "Answers are exact." : 'Use "radius".';
    return "Pass a radius as an argument, where the call has one.";
  }
  if (name === "units") return `Distances are in the points' units, or metres under "haversine".`;
  if (/^(workers|njobs)$/.test(name)) return "Use semisort/parallel.";
  return /^(leafsize|nodesize|algorithm)$/.test(name) ? "Leave it out." : undefined;
}
