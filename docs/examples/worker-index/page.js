// The page's side: places that come from a worker as an index. Hiding one sets a flag, and adding some rebuilds.
// `fromBytes` builds the tree again on this thread, so the worker spares the page only reading and checking the data.
import { PointIndex } from "semisort";

export class Places {
  #index = PointIndex.build([], { metric: "haversine" });
  #isShown = new Uint8Array(0);
  /** The calls of `add` that the worker has yet to answer, oldest first. */
  #waiting = [];
  #port;

  /** `port` is a Web Worker that runs `serveIndexes`, or a started MessagePort that leads to one. */
  constructor(port) {
    this.#port = port;
    port.addEventListener("message", ({ data }) => this.#receive(data));
  }

  /** Takes `[longitude, latitude, ...]`, and gives the first new row. Until then, queries go to the old index. */
  add(positions) {
    return new Promise((resolve, reject) => {
      this.#port.postMessage(positions);
      this.#waiting.push({ resolve, reject });
    });
  }

  hide(row) {
    this.#isShown[row] = 0;
  }

  show(row) {
    this.#isShown[row] = 1;
  }

  /** The rows that are shown in a viewport. */
  inView([west, south, east, north]) {
    return this.#index.range([west, south], [east, north], { filter: this.#isShown });
  }

  /** The nearest row that is shown, or -1. */
  nearestTo(position) {
    return this.#index.nearest(position, { filter: this.#isShown }).indices[0];
  }

  #receive({ bytes, error }) {
    const { resolve, reject } = this.#waiting.shift();
    if (error) return reject(error);
    const before = this.#isShown;
    this.#index = PointIndex.fromBytes(bytes);
    this.#isShown = new Uint8Array(this.#index.size).fill(1);
    this.#isShown.set(before);
    resolve(before.length);
  }
}
