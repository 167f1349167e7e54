// Schemes that keep a list at each slot. An empty list costs one probe, and any other one a probe for each key
// examined (Guibas, Section 1.3).

import type { SlotHash } from "./hashes";
import { ABSENT, type Probe, type Slot, type Store, type TableKey } from "./store";

/** Bucket search (Guibas, Algorithm A): a key joins the end of its slot's list. */
export class Chaining implements Store {
  private readonly lists: (TableKey[] | undefined)[];

  constructor(
    protected readonly size: number,
    protected readonly hash: SlotHash,
  ) {
    this.lists = Array<undefined>(size).fill(undefined);
  }

  search(key: TableKey, probe: Probe): number {
    return this.searchList(this.hash(key, this.size), key, probe);
  }

  add(key: TableKey): number {
    return this.append(this.hash(key, this.size), key);
  }

  remove(key: TableKey, slot: number): void {
    this.lists[slot] = this.listAt(slot).filter((other) => !Object.is(other, key));
  }

  slots(): Slot[] {
    return this.lists.map((list = []) => this.show(list));
  }

  protected show(list: readonly TableKey[]): Slot {
    return [...list];
  }

  protected listAt(slot: number): readonly TableKey[] {
    return this.lists[slot] ?? [];
  }

  protected searchList(slot: number, key: TableKey, probe: Probe): number {
    const list = this.listAt(slot);
    if (list.length === 0) probe(slot);
    for (const other of list) {
      probe(slot);
      if (Object.is(other, key)) return slot;
    }
    return ABSENT;
  }

  protected append(slot: number, key: TableKey): number {
    // `push` would give each list room for 17 keys, and most hold one or two.
    this.lists[slot] = this.listAt(slot).concat([key]);
    return slot;
  }
}

/**
 * Bobrow's scheme (Guibas, Section 2.2): a lone key stays in its slot. Keys that collide all move to a list, and the
 * slot holds a pointer to it, which takes a probe to read.
 */
export class Bobrow extends Chaining {
  override search(key: TableKey, probe: Probe): number {
    const slot = this.hash(key, this.size);
    if (this.listAt(slot).length > 1) probe(slot);
    return this.searchList(slot, key, probe);
  }

  protected override show(list: readonly TableKey[]): Slot {
    return list.length > 1 ? [...list] : (list[0] ?? null);
  }
}

/** Two-choice hashing (Shrivastava, Section 3.3): a key joins the shorter of two lists, or the first of equals. */
export class TwoChoice extends Chaining {
  constructor(
    size: number,
    hash: SlotHash,
    private readonly secondHash: SlotHash,
  ) {
    super(size, hash);
  }

  /** Reads the two lists in step, so that a key's cost does not grow as the other list does. */
  override search(key: TableKey, probe: Probe): number {
    const choices = this.choicesOf(key);
    if (choices[0] === choices[1]) return this.searchList(choices[0], key, probe);
    const longest = Math.max(1, ...choices.map((slot) => this.listAt(slot).length));
    for (let depth = 0; depth < longest; depth++) {
      for (const slot of choices) {
        const other = this.listAt(slot).at(depth);
        if (depth === 0 || other !== undefined) probe(slot);
        if (Object.is(other, key)) return slot;
      }
    }
    return ABSENT;
  }

  override add(key: TableKey): number {
    const [first, second] = this.choicesOf(key);
    return this.append(this.listAt(second).length < this.listAt(first).length ? second : first, key);
  }

  private choicesOf(key: TableKey): [number, number] {
    return [this.hash(key, this.size), this.secondHash(key, this.size)];
  }
}
