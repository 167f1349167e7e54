// Keeps the data of long-lived objects in Wasm memory between calls, so that a small query need not copy it in.
//
// An object cannot have a memory of its own: engines run out of address space at about a hundred. So all objects share
// this one, as a cache. Each still owns its data as plain arrays, and is copied in when it is first used. When the shelf
// is full it is emptied, which also clears out the objects that have since been collected.

import type { ErrorCode } from "../errors";
import { createMemory } from "./kernels";
import { Scratch } from "./scratch";

/** The bytes that the shelf takes before it is first emptied. */
const FIRST_CAPACITY = 2 ** 26;

/** The rest of the memory is left for the work of the calls. */
const MAX_CAPACITY = 2 ** 31;

/** Only the objects that use the shelf keep it alive, so its memory goes with the last of them. */
let current: WeakRef<Shelf> | undefined;

export class Shelf extends Scratch {
  readonly #bottom = this.top;
  #capacity = FIRST_CAPACITY;
  /** How often the shelf has been emptied. */
  #generation = 0;
  /** The copies that were begun since then. */
  #count = 0;
  /** The bytes of those whose objects had been on the shelf before, and so have proved to be long-lived. */
  #returnedBytes = 0;
  readonly #copies = new WeakMap<object, { generation: number; copy: unknown }>();
  #isInUse = false;
  /** Whether the running task has asked a filter, which its caller would notice if it ran again. */
  #hasAsked = false;
  /** Serves the calls that a running task makes, as through a filter, so that they move nothing under it. */
  #inner?: Shelf;

  static open(): Shelf {
    const shelf = current?.deref() ?? new Shelf(createMemory());
    current = new WeakRef(shelf);
    return shelf;
  }

  /**
   * Runs `task`, in a frame, on the copy of `owner`'s data, which takes about `bytes`. If there is no copy, `copyIn`
   * makes it. If memory runs out beside other copies, both run again on an empty shelf, so they must have no effect
   * outside it. A task that has begun to ask a filter is not run again.
   */
  use<Copy, Result>(
    owner: object,
    bytes: number,
    copyIn: (scratch: Scratch) => Copy,
    task: (scratch: Scratch, copy: Copy) => Result,
  ): Result {
    if (this.#isInUse) return (this.#inner ??= new Shelf(createMemory())).use(owner, bytes, copyIn, task);
    this.#isInUse = true;
    this.#hasAsked = false;
    try {
      const copy = this.#copyOf(owner, bytes, copyIn);
      return this.frame(() => task(this, copy));
    } catch (error) {
      if (!isLackOfMemory(error)) throw error;
      const wasAlone = this.#count === 1;
      this.#empty();
      if (wasAlone || this.#hasAsked) throw error;
    } finally {
      this.#isInUse = false;
    }
    return this.use(owner, bytes, copyIn, task);
  }

  override withFilter<Result>(filter: (row: number) => unknown, task: () => Result): Result {
    this.#hasAsked = true;
    return super.withFilter(filter, task);
  }

  #copyOf<Copy>(owner: object, bytes: number, copyIn: (scratch: Scratch) => Copy): Copy {
    const entry = this.#copies.get(owner);
    if (entry?.generation === this.#generation) return entry.copy as Copy;
    if (this.top + bytes > this.#capacity) {
      // The objects that came back were all alive at once, so this follows what is in use, however long the program runs.
      const wanted = 2 * (this.#returnedBytes + bytes);
      this.#capacity = Math.min(Math.max(this.#capacity, wanted), MAX_CAPACITY);
      this.#empty();
    }
    if (entry) this.#returnedBytes += bytes;
    this.#count++;
    const copy = copyIn(this);
    this.#copies.set(owner, { generation: this.#generation, copy });
    return copy;
  }

  #empty(): void {
    this.top = this.#bottom;
    this.#generation++;
    this.#count = this.#returnedBytes = 0;
  }
}

/** Whether the runtime refused more memory, or there were no addresses left for it. */
function isLackOfMemory(error: unknown): boolean {
  const { code } = Object(error) as { code?: ErrorCode };
  return code === "ERR_OUT_OF_MEMORY" || code === "ERR_TOO_LARGE";
}
