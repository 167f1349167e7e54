// A filter that a search asks as it goes, query by query. Where few points pass, each query would ask about most of
// them. So the asking is counted, and given up once it would be cheaper to ask about every row just once.

import type { Scratch } from "../../wasm/scratch";
import type { RowTest } from "./filter";

/** The pace is judged each time that this share of the rows has been asked about. */
const TRIAL_SHARE = 1 / 4;

/** Asking about every row and building a tree on those that pass costs about this many lazy questions a row. */
const SUBSET_COST = 2;

export class LazyFilter {
  /** Whether the asking has been given up, or was not worth starting. */
  isSpent: boolean;

  constructor(
    readonly test: RowTest,
    private readonly rows: number,
    private readonly queries: number,
    k: number,
  ) {
    this.isSpent = queries > 1 && queries * k > SUBSET_COST * rows;
  }

  /** Calls `answer` for each query in turn, while its kernels may ask the filter. Returns false if it gives up. */
  answerEach(scratch: Scratch, answer: (query: number) => void): boolean {
    const { test, rows, queries } = this;
    let asked = 0;
    const counted: RowTest = (row) => {
      asked++;
      return test(row);
    };
    scratch.withFilter(queries === 1 ? test : counted, () => {
      for (let done = 0, trialStart = 0; done < queries && !this.isSpent;) {
        answer(done++);
        if (asked < TRIAL_SHARE * rows) continue;
        this.isSpent = (asked / (done - trialStart)) * (queries - done) > SUBSET_COST * rows;
        [asked, trialStart] = [0, done];
      }
    });
    return !this.isSpent;
  }
}
