import { Worker } from "node:worker_threads";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { build } from "esbuild";
import { Places } from "../../docs/examples/worker-index/page";
import { createRandom, times } from "../support/random";

vi.mock("semisort", () => import("../../src"));

const SCRIPT = `
  import { workerData } from "node:worker_threads";
  import { serveIndexes } from "./docs/examples/worker-index/worker.js";
  serveIndexes(workerData);`;

const { port1, port2 } = new MessageChannel();
let worker;

beforeAll(async () => {
  const { outputFiles } = await build({
    stdin: { contents: SCRIPT, resolveDir: fileURLToPath(new URL("../..", import.meta.url)) },
    alias: { semisort: "./src/index.ts" },
    loader: { ".wasm": "binary" },
    platform: "node",
    target: "node20",
    bundle: true,
    write: false,
  });
  worker = new Worker(outputFiles[0].text, { eval: true, workerData: port2, transferList: [port2] });
});
afterAll(() => worker.terminate());

test("the page finds what a worker has indexed, without what it has hidden", async () => {
  const random = createRandom(1);
  const draw = () => [360 * random.fraction() - 180, 160 * random.fraction() - 80];
  const points = times(3000, draw);
  const batch = (start, end) => Float64Array.from(points.slice(start, end).flat());
  const inView = (row) => Math.abs(points[row][0]) >= 150 && Math.abs(points[row][1]) <= 40;
  const places = new Places(port1);
  const expectShown = (rows, isShown) =>
    expect([...places.inView([150, -40, -150, 40])]).toEqual(
      times(rows, (row) => row)
        .filter(inView)
        .filter(isShown),
    );

  expectShown(0, () => true);
  expect(await places.add(batch(0, 1000))).toBe(0);
  for (let row = 0; row < 1000; row += 2) places.hide(row);
  const isShown = (row) => row >= 1000 || row % 2 === 1;

  // A bad batch is refused by itself, and the old index answers until a new one has come.
  const added = Promise.allSettled([batch(1000, 2000), [0, 91], batch(2000, 3000)].map((own) => places.add(own)));
  expectShown(1000, isShown);
  const [first, bad, last] = await added;
  expect([first.value, last.value]).toEqual([1000, 2000]);
  expect(bad.reason.message).toMatch(/latitude 91/);
  expectShown(3000, isShown);

  expect(places.nearestTo(points[2500])).toBe(2500);
  expect(places.nearestTo(points[4])).not.toBe(4);
  places.show(4);
  expect(places.nearestTo(points[4])).toBe(4);
});
