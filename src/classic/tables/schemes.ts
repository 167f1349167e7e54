// Each scheme's table, formula and range of loads.

import { describe, rangeError, typeError } from "../../errors";
import { checkWholeNumber } from "../../input/options";
import type { Random } from "../../random";
import { Bobrow, Chaining, TwoChoice } from "./chaining";
import { Coalesced } from "./coalesced";
import { Cuckoo } from "./cuckoo";
import * as formulas from "./formulas";
import { drawHash, type SlotHash } from "./hashes";
import { OpenAddressing } from "./open-addressing";
import * as sequences from "./sequences";
import type { Store } from "./store";

/** A way to resolve collisions. */
export type TableScheme =
  | "linear"
  | "quadratic"
  | "double"
  | "uniform"
  | "secondary"
  | "k-ary"
  | "worst-k-ary"
  | "chaining"
  | "bobrow"
  | "two-choice"
  | "coalesced"
  | "coalesced-overflow"
  | "cuckoo";

/** The options of a table, checked. */
interface Settings {
  readonly size: number;
  readonly k: number;
  readonly overflow: number;
  readonly hash?: SlotHash;
  readonly secondHash?: SlotHash;
  readonly step?: SlotHash;
  readonly random: Random;
}

interface Scheme {
  readonly create: (settings: Settings) => Store;
  readonly formula: (load: number, size: number, k: number) => formulas.Probes;
  /** The formula holds for loads `below` a limit, or `upTo` one and at it. */
  readonly loads: { readonly below: number } | { readonly upTo: number };
}

/** Keeps the products in a probe sequence exact, and an empty table within a few hundred megabytes. */
export const MOST_SLOTS = 2 ** 24;

const ANY_LOAD = { below: Infinity };

const firstHash = ({ hash, random }: Settings): SlotHash => hash ?? drawHash(random);

function open(formula: Scheme["formula"], probing: (settings: Settings, salt: number) => sequences.Probing): Scheme {
  return {
    create: (settings) =>
      new OpenAddressing(settings.size, firstHash(settings), probing(settings, settings.random.next())),
    formula,
    loads: { below: 1 },
  };
}

const SCHEMES: Record<TableScheme, Scheme> = {
  linear: open(formulas.linear, ({ size }) => sequences.linear(size)),
  quadratic: open(formulas.secondary, ({ size }) => sequences.quadratic(size)),
  double: open(formulas.uniform, ({ size, step }, salt) => sequences.double(size, step ?? sequences.coprimeStep(salt))),
  uniform: open(formulas.uniform, ({ size }, salt) => sequences.uniform(size, salt)),
  secondary: open(formulas.secondary, ({ size }, salt) => sequences.kAry(size, 1, salt)),
  "k-ary": open(
    (load, _size, k) => (k === 1 ? formulas.secondary(load) : formulas.uniform(load)),
    ({ size, k }, salt) => sequences.kAry(size, k, salt),
  ),
  "worst-k-ary": open(formulas.worstKAry, ({ size, k }, salt) => sequences.worstKAry(size, k, salt)),
  chaining: {
    create: (settings) => new Chaining(settings.size, firstHash(settings)),
    formula: formulas.chaining,
    loads: ANY_LOAD,
  },
  bobrow: {
    create: (settings) => new Bobrow(settings.size, firstHash(settings)),
    formula: formulas.bobrow,
    loads: ANY_LOAD,
  },
  "two-choice": {
    create: (settings) =>
      new TwoChoice(settings.size, firstHash(settings), settings.secondHash ?? drawHash(settings.random)),
    formula: formulas.twoChoice,
    // Solving its equations takes time quadratic in the load.
    loads: { upTo: 100 },
  },
  coalesced: {
    create: (settings) => new Coalesced(settings.size, firstHash(settings), 0),
    formula: formulas.coalesced,
    loads: { upTo: 1 },
  },
  "coalesced-overflow": {
    create: (settings) => new Coalesced(settings.size, firstHash(settings), settings.overflow),
    formula: formulas.coalescedOverflow,
    loads: ANY_LOAD,
  },
  cuckoo: {
    create({ size, hash, secondHash, random }) {
      checkWholeNumber("size", size, 2);
      return new Cuckoo(size, [hash, secondHash], random);
    },
    formula: formulas.cuckoo,
    loads: { below: 0.5 },
  },
};

/** The scheme of this name. */
export function readScheme(name: unknown): Scheme {
  if (typeof name === "string" && Object.hasOwn(SCHEMES, name)) return SCHEMES[name as TableScheme];
  const error = typeof name === "string" ? rangeError : typeError;
  throw error("ERR_OPTION", `scheme must be one of ${Object.keys(SCHEMES).join(", ")}, not ${describe(name)}.`);
}

/** Checks an option that counts slots. */
export function readSlots(name: string, value: unknown, least: number): number {
  checkWholeNumber(name, value, least);
  if (value <= MOST_SLOTS) return value;
  throw rangeError("ERR_TOO_LARGE", `${name} must be at most ${MOST_SLOTS}, not ${value}.`);
}

/** Checks the number of random probes of a k-ary scheme. By default that is tertiary clustering. */
export function readK(k: unknown = 2): number {
  // A miss at load 0.99 outlasts this many random probes once in 30,000 times, so more would be uniform probing.
  const most = 1024;
  checkWholeNumber("k", k, 1);
  if (k <= most) return k;
  throw rangeError("ERR_OPTION", `k must be at most ${most}, not ${k}. For no limit, use the scheme "uniform".`);
}
