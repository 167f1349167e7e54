// The worker's side. It holds the points, and answers each batch of new ones with an index of them all.
import { PointIndex } from "semisort";

/** `port` is `self` in a Web Worker, and `parentPort` in Node. */
export function serveIndexes(port) {
  let positions = new Float64Array(0);
  port.addEventListener("message", ({ data: added }) => {
    try {
      // New points go at the end, so the old ones keep their rows.
      const all = new Float64Array(positions.length + added.length);
      all.set(positions);
      all.set(added, positions.length);
      const bytes = PointIndex.build(all, { metric: "haversine" }).toBytes();
      positions = all;
      port.postMessage({ bytes }, [bytes.buffer]);
    } catch (error) {
      port.postMessage({ error });
    }
  });
}
