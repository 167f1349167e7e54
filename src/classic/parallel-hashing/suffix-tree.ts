// The suffix tree of Section 3.2 of Matias and Vishkin, "On Parallel Hashing and Integer Sorting". Substrings are named
// by doubling, and the tree is refined by those names from the longest down. Both steps number pairs, by perfect hashing.

import { describe, rangeError, typeError } from "../../errors";
import { allocate } from "../../input/arrays";
import { readOptions } from "../../input/options";
import { formOf, type Argument, type Table } from "../../input/table";
import { KEY_OPTIONS, type KeyOptions } from "../../keys/grouping";
import { keyArgument, type Keys } from "../../keys/read";
import { randomFor, type Random } from "../../random";
import { sort } from "../../sort/sort";
import { withScratch } from "../../wasm/scratch";
import { loadNaturals } from "../naturals";
import { Skeleton, type Level, type Refinement } from "./refinement";
import { nameByDoubling, type NamingRound } from "./substrings";
import { readText, spellSymbol, type Spelling } from "./text";
import { TreeIndex } from "./tree-index";

/** The size of a suffix tree, and the work of building it. */
export interface SuffixTreeStats {
  /** One for each suffix, the empty one included. */
  leaves: number;
  /** The root, and one for each substring that is the longest common prefix of two suffixes. */
  internalNodes: number;
  /** The rounds of naming, as in `nameSubstrings`. They stop once no substring repeats. */
  rounds: NamingRound[];
  /** One for each length at which a substring repeats, from the longest. */
  refinements: Refinement[];
}

/** All suffixes of a text of n symbols. Positions count symbols, from 0 to n. */
export interface SuffixTree {
  /** The ascending positions at which `pattern` starts, overlaps included. An empty pattern is at all n + 1. */
  find(pattern: string | Keys): Uint32Array;
  /** How many symbols the suffixes at `i` and `j` share at their start, in O(log n) time. */
  commonPrefix(i: number, j: number): number;
  readonly stats: SuffixTreeStats;
}

/** The names of every round are held until they have refined the tree. At this length they may take 352 MiB. */
const MAX_SYMBOLS = 2 ** 22;

const TEXT: Argument = { name: "text", defaultDimensions: 1, maxRows: () => MAX_SYMBOLS };

/**
 * Builds the suffix tree of up to 2^22 symbols, in expected time O(n log n). The finished tree takes linear space. The
 * symbols of a string are its UTF-16 code units. Any other text is keys, one symbol a row.
 */
export function suffixTree(text: string | Keys, options?: KeyOptions): SuffixTree {
  const settings = readOptions("suffixTree", options, KEY_OPTIONS);
  const table = readText(text, settings, TEXT);
  const { index, symbols, stats } = build(table, randomFor(settings.seed));
  const alphabet = alphabetOf(table, symbols);
  const { rows: n, dimensions } = table;
  const isString = typeof text === "string";
  const { fields } = settings;

  return {
    find(pattern) {
      checkPatternKind(pattern, isString);
      const layout = { dimensions, fields: formOf(pattern) === "records" ? fields : undefined };
      const wanted = readText(pattern, layout, keyArgument("pattern"));
      const names = wanted.rows <= n && namesIn(alphabet, wanted);
      return names ? sort(index.suffixesWith(names)) : new Uint32Array(0);
    },
    commonPrefix(i, j) {
      checkPosition("i", i, n);
      checkPosition("j", j, n);
      return index.commonDepth(i, j);
    },
    stats,
  };
}

function build(table: Table, random: Random): { index: TreeIndex; symbols: Uint32Array; stats: SuffixTreeStats } {
  const n = table.rows;
  const { levels, rounds } = nameLevels(table, random);
  const symbols = levels[0]?.names ?? new Uint32Array(0);
  const skeleton = new Skeleton(n);
  const refinements = levels
    .filter(({ names, count }) => count < names.length)
    .reverse()
    .map((level) => withScratch((scratch) => skeleton.refine(scratch, level, random)));
  const stats = { leaves: n + 1, internalNodes: skeleton.nodes - (n + 1), rounds, refinements };
  return { index: new TreeIndex(skeleton, symbols), symbols, stats };
}

/** Names the substrings of 1, 2, 4, ... symbols, until all differ or the text is too short. */
function nameLevels(table: Table, random: Random): { levels: Level[]; rounds: NamingRound[] } {
  const n = table.rows;
  const levels: Level[] = [];
  const rounds: NamingRound[] = [];
  if (n === 0) return { levels, rounds };
  return withScratch((scratch) => {
    const words = loadNaturals(scratch, table, random);
    const names = scratch.u32.reserve(n);
    const longest = 2 ** (31 - Math.clz32(n));
    for (const round of nameByDoubling(scratch, words, n, longest, random, names)) {
      const { length, count } = round;
      const places = n - length + 1;
      rounds.push(round);
      levels.push({ length, count, names: scratch.u32.read(names, places) });
      if (count === places) break;
    }
    return { levels, rounds };
  });
}

/** The name of each distinct symbol, by its spelling. Names are counted by first appearance. */
function alphabetOf(table: Table, symbols: Uint32Array): Map<Spelling, number> {
  const alphabet = new Map<Spelling, number>();
  for (let row = 0, name = 0; row < symbols.length; row++) {
    if (symbols[row] === name) alphabet.set(spellSymbol(table, row), name++);
  }
  return alphabet;
}

/** A pattern by the text's names for its symbols, unless the text lacks one. */
function namesIn(alphabet: Map<Spelling, number>, pattern: Table): Uint32Array | undefined {
  const names = allocate(Uint32Array, pattern.rows);
  for (let row = 0; row < names.length; row++) {
    const name = alphabet.get(spellSymbol(pattern, row));
    if (name === undefined) return undefined;
    names[row] = name;
  }
  return names;
}

/** A word is one symbol in a list of words and several in a string, so mixing the two would find nothing in silence. */
function checkPatternKind(pattern: unknown, textIsString: boolean): void {
  if ((typeof pattern === "string") === textIsString) return;
  const kind = textIsString ? "a string" : "a list of symbols";
  throw typeError("ERR_INPUT_TYPE", `pattern must be ${kind}, as the text is, not ${describe(pattern)}.`);
}

function checkPosition(name: string, position: number, n: number): void {
  if (Number.isInteger(position) && position >= 0 && position <= n) return;
  const error = typeof position === "number" ? rangeError : typeError;
  throw error("ERR_OPTION", `${name} must be a whole number from 0 to ${n}, not ${describe(position)}.`);
}
