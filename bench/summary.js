// Measures the tables of docs/benchmarks.md in one run, prints them, and draws the README's chart from the first.
//   --table NAMES                  of real, generated, jobs and scale; the default is all four
//   --rows REGEX                   only the rows whose label matches, and no chart
//   --baseline DIR                 times this build against the one whose dist/ is DIR, with no peers and no chart

import { existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import * as Plot from "@observablehq/plot";
import { COLORS, writeChart } from "./harness/charts.js";
import { obstacleOf, startContender } from "./harness/contenders.js";
import { loadJob } from "./harness/jobs.js";
import { measure } from "./harness/measure.js";
import { describeRun, figure, table, TARGET_SIZE, timing } from "./harness/report.js";
import { startScript } from "./harness/script-contender.js";
import { createRandom } from "./inputs/random.js";

/** Each case is a label, a job, an input and the peers. */
const REAL = [
  ["Closest pair of places", "closest-pair", "cities", "nanoflann kdbush"],
  ["Nearest place to each", "nearest-1", "places", "nanoflann ckdtree"],
  ["8 nearest, scanned mesh", "nearest-8", "mesh", "nanoflann ckdtree"],
  ["Near pairs of places", "pairs", "places/30", "nanoflann-listing kdbush"],
  ["Near pairs, scanned mesh", "pairs", "mesh/30", "nanoflann-listing"],
  ["Neighbour lists of places", "neighbors", "places/30", "nanoflann-listing kdbush"],
  ["DBSCAN of places", "dbscan", "places/30", "nanoflann-listing scikit-learn"],
  ["DBSCAN, scanned mesh", "dbscan", "mesh/30", "nanoflann-listing"],
  ["One query at a time, places", "point-index", "places", "flatbush"],
  ["Weld triangle corners", "weld", "corners", "three"],
  ["Distinct triangle corners", "factorize-corners", "corners", "meshoptimizer"],
  ["Airport codes in Arrow", "factorize-codes-arrow", "airports", "pandas-factorize"],
  ["Country codes as strings", "factorize-codes", "countries", "map"],
  ["Records by two fields", "factorize-records", "regions", "map"],
];

const GENERATED = [
  ["`closestPair`, 2D", "closest-pair", "uniform-2d", "grid nanoflann kdbush"],
  ["`pairsWithin`, 2 neighbours, 2D", "pairs-within", "uniform-2d", "grid kdbush"],
  ["`pairsWithin`, 30 neighbours, 2D", "pairs", "uniform-2d/30", "nanoflann-listing"],
  ["`pairsWithin`, 30 neighbours, 3D", "pairs", "uniform-3d/30", "nanoflann-listing"],
  ["`countPairsWithin`, 30 neighbours, 2D", "count-pairs", "uniform-2d/30", "nanoflann-listing"],
  ["`nearest`, k = 1, 2D", "nearest-1", "uniform-2d", "nanoflann"],
  ["`nearest`, k = 8, 3D", "nearest-8", "uniform-3d", "nanoflann"],
  ["`dbscan`, 30 neighbours, 2D", "dbscan", "uniform-2d/30", "nanoflann-listing"],
  ["`pairsWithin`, 1,500 points in 768D", "pairs-wide", "uniform-768d", "scan"],
  ["`pairsBetween`, a million points and one", "pairs-between", "uniform-2d", "scan"],
  ["`factorize`, distinct u64", "factorize", "distinct", "absl map"],
  ["`factorize`, UUID strings", "factorize-strings", "uuids-tenth", "map"],
  ["`group`, 100,000 u32 keys", "group", "tenth", "absl map"],
  ["`join`, distinct u64", "join", "distinct", "map"],
  ["`sort` with `out`, u32", "sort-u32", "random", "vqsort builtin"],
  ["`sort` with `out`, f64", "sort-f64", "random", "vqsort builtin"],
  ["`argsort`, f64", "argsort", "random", "polars comparator"],
  ["`argsort`, 20 long texts repeated", "argsort-text", "twenty-texts", "map comparator"],
  ["`reduceGroups`, mean", "reduce-groups", "thousand", "totals"],
  ["`IntMap#setAll`", "int-map-set-all", "distinct", "absl map"],
  ["`IntMap#getAll`", "int-map-get-all", "distinct", "absl map"],
  ["`KeyIndex#indicesOf`", "key-index", "distinct", "absl"],
  ["`stringHash`, JS strings", "string-hash", "ids-tenth", "fnv"],
];

/** Maps, vectors, clusters and summaries. Their peers take seconds, so they get few runs. */
const JOBS = [
  ["`index.range`, 4 hits a call", "index-range", "4-hits", "kdbush-lookups"],
  ["`index.range`, 100 hits a call", "index-range", "100-hits", "kdbush-lookups"],
  ["`index.neighbors`, 4 hits a call", "index-neighbors", "4-hits", "kdbush-lookups"],
  ["`index.neighbors`, 100 hits a call", "index-neighbors", "100-hits", "kdbush-lookups"],
  ["Nearest place under a filter", "nearest-filtered", "places", "geokdbush"],
  ["A frame of the flock", "flock", "birds", "flock-grid"],
  ["Markers for 17 zooms", "markers", "places", "supercluster"],
  ["Near pairs of embeddings", "vector-pairs", "embeddings", "faiss-flat"],
  ["Near pairs of digits", "vector-pairs", "digits", "faiss-flat"],
  ["10 nearest to each embedding", "vector-nearest", "embeddings", "faiss-flat"],
  ["10 nearest to each digit", "vector-nearest", "digits", "faiss-flat"],
  ["1,000 queries of embeddings", "vector-queries", "embeddings", "faiss-flat"],
  ["100 single queries of embeddings", "vector-index", "embeddings", "faiss-flat"],
  ["Pairs of 64-bit hashes within 3", "hamming-pairs", "64-bits-within-3", "faiss-multihash"],
  ["`spanningTree` of places", "spanning-tree", "places", "mlpack-emst"],
  ["`hdbscan` of places", "hdbscan", "places", "hdbscan-exact"],
  ["`hdbscan` of embeddings", "hdbscan", "embeddings", "scikit-learn-hdbscan"],
  ["`aggregate`, three means by 100 keys", "aggregate-means", "table", "duckdb"],
  ["`aggregate`, three sums by 50,000 keys", "aggregate-sums", "table", "duckdb"],
  ["`aggregate`, median and `std`", "aggregate-median", "table", "duckdb"],
  ["`aggregate`, distinct count", "aggregate-distinct", "table", "duckdb"],
  ["Three totals under `where`", "reduce-groups-where", "half", "totals"],
  ["`KeyDictionary`, u64", "dictionary", "tenth", "batch-map"],
  ["`KeyDictionary`, Arrow strings", "dictionary-arrow", "ids-tenth", "batch-map"],
  ["`KeyDictionary`, JS strings", "dictionary-strings", "ids-tenth", "batch-map"],
];

const SCALE = [
  ["`nearest`, k = 1", "nearest-1", "uniform-2d"],
  ["`neighbors`, 2 neighbours", "neighbors", "uniform-2d/2"],
  ["`dbscan`, 30 neighbours", "dbscan", "uniform-2d/30"],
  ["`join`", "join", "distinct"],
];

const PEER_NAMES = {
  absl: "Abseil",
  "batch-map": "Map",
  builtin: "built-in sort",
  duckdb: "DuckDB",
  "faiss-flat": "faiss",
  "faiss-multihash": "faiss",
  "flock-grid": "JS grid",
  "hdbscan-exact": "hdbscan",
  "kdbush-lookups": "kdbush",
  "mlpack-emst": "mlpack",
  "scikit-learn-hdbscan": "scikit-learn",
  ckdtree: "SciPy",
  comparator: "built-in sort",
  fnv: "FNV-1a",
  grid: "JS grid",
  map: "Map",
  "nanoflann-listing": "nanoflann",
  "pandas-factorize": "pandas",
  polars: "Polars",
  scan: "JS loop",
  three: "three.js",
  totals: "JS loop",
};

const drawInput = async (job, name, size) => ({ name, ...(await job.inputs[name](size, createRandom(1))) });

async function measureCase([label, jobName, name, peerNames = ""], size, runs) {
  const job = await loadJob(jobName);
  const present = (peerNames.match(/\S+/g) ?? []).filter((peer) => {
    const obstacle = obstacleOf(peer, job.peers[peer]);
    if (obstacle) console.log(`Skipped ${peer}: ${obstacle}.\n`);
    return !obstacle;
  });
  const input = await drawInput(job, name, size);
  const { ours, peers } = await measure(job, input, present, { least: runs, most: 11 }, startContender);
  const rivals = peers.map(({ peer, median, firstCall }) => ({
    name: PEER_NAMES[peer] ?? peer,
    warm: median / ours.median,
    first: firstCall / ours.firstCall,
  }));
  return { label, rows: input.rows, ours, rivals: rivals.toSorted((a, b) => a.warm - b.warm) };
}

const twoDigits = (value) => String(Number(value.toPrecision(2)));
const marked = (ratio) => (ratio < 1 ? `**${twoDigits(ratio)}**` : twoDigits(ratio));

async function compare(cases, runs) {
  const results = [];
  for (const entry of cases) results.push(await measureCase(entry, TARGET_SIZE, runs));
  const rows = results.map(({ label, rows: count, ours, rivals }) => [
    label,
    count.toLocaleString("en-US"),
    figure(ours.median),
    figure(ours.firstCall),
    rivals.map(({ name, warm, first }) => `${name} ${marked(warm)} (${marked(first)})`).join(", "),
  ]);
  console.log(table(["Job", "Rows", "Warm, ms", "First call, ms", "Ratios, warm (and on the first call)"], rows));
  return results;
}

function drawChart(results) {
  const rows = results
    .filter(({ rivals }) => rivals.length > 0)
    .map(({ label, rivals: [strongest] }) => ({ ...strongest, job: `${label}, against ${strongest.name}` }));
  const [WARM, FIRST] = ["Warm", "First call in a new process"];
  const marks = [
    Plot.ruleX([1]),
    Plot.dot(rows, { x: "first", y: "job", r: 4, fill: () => FIRST }),
    Plot.dot(rows, { x: "warm", y: "job", r: 5, fill: () => WARM }),
    Plot.text(rows, { y: "job", text: ({ warm }) => `${twoDigits(warm)}×`, frameAnchor: "right", fill: () => WARM }),
  ];
  const x = { type: "log", domain: [0.15, 50], ticks: [0.25, 0.5, 1, 2, 4, 8, 16], tickFormat: (ratio) => `${ratio}×` };
  writeChart("real-jobs", {
    description: "The strongest peer's time over semisort's on real data, warm and on a first call",
    legend: { [WARM]: COLORS.blue, [FIRST]: COLORS.orange },
    panels: [
      {
        title: "Speed against the strongest peer measured",
        x: { ...x, label: "The peer's time over ours. Left of the line, the peer wins." },
        y: { domain: rows.map(({ job }) => job), label: null },
        marks,
      },
    ],
    columns: 1,
    width: 760,
    height: 66 + 22 * rows.length,
    marginLeft: 320,
  });
}

async function scale(cases) {
  const rows = [];
  for (const entry of cases) {
    const sizes = [await measureCase(entry, TARGET_SIZE, 3), await measureCase(entry, 10 * TARGET_SIZE, 2)];
    const aRow = (amountOf) => sizes.map(({ ours, rows: count }) => figure(amountOf(ours) / count));
    rows.push([entry[0], ...aRow(({ median }) => 1e6 * median), ...aRow(({ scratchBytes }) => scratchBytes)]);
  }
  console.log(table(["Call", "ns a row at 1e6", "at 1e7", "Scratch bytes a row at 1e6", "at 1e7"], rows));
}

/** The two builds take turns, each in a process of its own, and must give the same answers. */
async function compareBuilds(cases, directory) {
  const start = (job, input, name) => startScript(job, input, undefined, name && pathToFileURL(directory).href);
  const rows = [];
  for (const [label, jobName, name] of cases) {
    const job = await loadJob(jobName);
    const input = await drawInput(job, name, TARGET_SIZE);
    const { ours, peers } = await measure(job, input, ["the baseline"], { least: 7, most: 21 }, start);
    const [baseline] = peers;
    const ratios = ["median", "firstCall"].map((time) => (baseline[time] / ours[time]).toFixed(2));
    rows.push([label, timing(baseline), timing(ours), ...ratios]);
  }
  console.log(table(["Job", "Baseline", "This build", "Ratio, warm", "On the first call"], rows));
}

const TABLES = { real: REAL, generated: GENERATED, jobs: JOBS, scale: SCALE };

const { values } = parseArgs({
  options: {
    table: { type: "string", default: Object.keys(TABLES).join(",") },
    rows: { type: "string" },
    baseline: { type: "string" },
  },
});
const pattern = new RegExp(values.rows ?? "", "i");
const picked = values.table
  .split(",")
  .map((name) => {
    if (!Object.hasOwn(TABLES, name)) throw new RangeError(`--table takes ${Object.keys(TABLES).join(", ")}.`);
    return [name, TABLES[name].filter(([label]) => pattern.test(label))];
  })
  .filter(([, cases]) => cases.length > 0);
if (picked.length === 0) throw new RangeError(`No row's label matches ${pattern}.`);
if (values.baseline !== undefined && !existsSync(join(values.baseline, "index.js"))) {
  throw new RangeError(`--baseline takes the dist/ folder of a build, and "${values.baseline}" has no index.js.`);
}

console.log(describeRun());
for (const [name, cases] of picked) {
  if (values.baseline !== undefined) await compareBuilds(cases, values.baseline);
  else if (name === "scale") await scale(cases);
  else if (name === "jobs") await compare(cases, 2);
  else if (name === "generated") await compare(cases, 3);
  else {
    const results = await compare(cases, 5);
    if (values.rows === undefined) drawChart(results);
  }
}
