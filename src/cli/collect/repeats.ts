// Finds whole rows that repeat, without holding them. The first reading keeps a hash of each row. The second compares
// the text of those whose hashes are equal, so the answer never rests on a hash.

import { randomInt } from "node:crypto";
import { indicesOf, isHiddenIndex, labelColumn } from "../columns";
import { factorize, reduceGroups } from "../library";
import type { Row, Sheet } from "../read/sheet";
import { NumberList } from "../store/number-list";
import { TextStore } from "../store/row-store";
import { say } from "../terminal";
import { keySpellerOf } from "./keys";
import type { Collector } from "./scan";

/** An odd number near 2^32 divided by the golden ratio. */
const MULTIPLIER = 0x9e3779b1;

/** Collects the hashes of whole rows. Their cells are compared as keys are. */
export class RepeatFinder implements Collector {
  private readonly hashes = new NumberList();
  private readonly spell: (cell: unknown) => string;
  private readonly missing: string;
  /** The columns that are not compared. */
  private readonly labels: number[];

  /** Tests pass a poor `hash`. */
  constructor(
    sheet: Sheet,
    private readonly hash = drawHash(),
  ) {
    this.spell = keySpellerOf(sheet);
    this.missing = this.spell(undefined);
    this.labels = sheet.names.every(isHiddenIndex) ? [] : indicesOf(sheet.names, isHiddenIndex);
    for (const column of this.labels)
      say(`Column ${labelColumn(sheet.names, column)} is pandas' index, and is not compared.`);
  }

  add(cells: Row): void {
    this.hashes.push(this.hash(this.keyOf(cells)));
  }

  /** A test of whether a row is the first of its kind. It must be given each row again, in order. */
  finish(seed?: bigint): (index: number, cells: Row) => boolean {
    const { codes, first, count } = factorize(this.hashes.view(), { seed });
    const sizes = reduceGroups({ codes, count }, codes, "count");
    const firstTexts = new TextStore();
    const storedAt = new Uint32Array(count);
    // The few rows that differ from the first with their hash.
    const collided = new Set<string>();
    return (index, cells) => {
      const code = codes[index];
      if (sizes[code] === 1) return true;
      const text = JSON.stringify(this.keyOf(cells));
      if (first[code] === index) {
        storedAt[code] = firstTexts.push(text);
        return true;
      }
      if (text === firstTexts.get(storedAt[code]) || collided.has(text)) return false;
      collided.add(text);
      return true;
    };
  }

  /** A JSON record counts as one value. A short row of cells is the same as one whose last cells are empty. */
  private keyOf(cells: Row): string[] {
    if (cells.record !== undefined) return [this.spell(cells.record)];
    const key: string[] = [];
    for (let column = 0; column < cells.length; column++) key.push(this.spell(cells[column]));
    for (const column of this.labels) if (column < key.length) key[column] = this.missing;
    while (key.at(-1) === this.missing) key.pop();
    return key;
  }
}

/** A hash of 32 bits. Its start is random, so that no file has many collisions in every run. */
function drawHash(): (key: readonly string[]) => number {
  const start = randomInt(2 ** 32) | 0;
  return (key) => {
    let hash = start;
    for (const text of key) {
      hash = mix(hash, text.length);
      for (let at = 0; at < text.length; at++) hash = mix(hash, text.charCodeAt(at));
    }
    return hash;
  };
}

function mix(hash: number, value: number): number {
  const product = Math.imul(hash ^ value, MULTIPLIER);
  return product ^ (product >>> 15);
}
