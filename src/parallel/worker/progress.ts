// Estimates how much of a job is done. Most calls make a few passes over their rows, of a number that is known only at
// the end. A search that compares every pair takes far longer than those, and says itself how far it has come.

/** About how many times a call goes over its rows. */
const USUAL_PASSES = 4;

/** The share of what is left that a search may fill, since another may follow it. */
const SEARCH_SHARE = 0.95;

const REPORT_MILLISECONDS = 10;

export class ProgressMeter {
  #passes = 0;
  /** The estimate when the latest search began, and how far that search has come. */
  #search?: { readonly start: number; done: number };
  #reported = 0;
  #reportedAt = performance.now();

  constructor(
    private readonly rows: number,
    private readonly report: (fraction: number) => void,
  ) {}

  addRows(rows: number): void {
    // A search's own loops go over the rows again and again.
    if (this.#search) return;
    this.#passes += rows / this.rows;
    // This nears 1 without reaching it, however many passes there turn out to be.
    this.#offer(this.#passes / Math.hypot(this.#passes, USUAL_PASSES));
  }

  /** A fraction below the last one is that of a new search. */
  setSearched(done: number): void {
    if (!this.#search || done < this.#search.done) this.#search = { start: this.#reported, done };
    this.#search.done = done;
    const { start } = this.#search;
    this.#offer(start + (1 - start) * SEARCH_SHARE * done);
  }

  #offer(fraction: number): void {
    const isNews = fraction > this.#reported && fraction < 1;
    if (!isNews || performance.now() - this.#reportedAt < REPORT_MILLISECONDS) return;
    this.#reportedAt = performance.now();
    this.report((this.#reported = fraction));
  }
}
