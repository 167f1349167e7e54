// What `--help` prints.

import type { Command } from "./options";

interface Topic {
  readonly usage: string;
  readonly summary: string;
  readonly details: string;
  readonly flags: readonly string[];
  readonly example: string;
}

const RADIUS = "  --radius R          On the globe in metres, or as 20m, 5km, 100ft or 3mi";
const WITH_BOTH = "  --with COLS         Copy these columns, or all, as name_i and name_j";
const POINTS = `  --columns COLS      The coordinates, unless named x, y, z or longitude, latitude
  --metric NAME       euclidean, manhattan, chebyshev, haversine, or a number p >= 1
  --box LENGTHS       Make space periodic: one length, or one for each axis`;
const OTHER = `  --other-columns COLS, --other-header LINE, and so on for an ambiguous file
                      For OTHER alone, where it differs from FILE. auto stands for no flag`;

const SPARK = `  --engine spark      Run on Apache Spark, for Parquet or CSV past one machine. It needs
                      --id COL, a unique column, and takes --master URL and -o FOLDER`;

const COMMON = `  -o, --output FILE   Write .csv, .tsv, .json, .jsonl, .geojson or .parquet
  --json              Write JSON, not CSV
  --raw               Put no apostrophe before text that a spreadsheet would run
  --skip-invalid      Leave out invalid rows, and say how many
  --seed N            Repeat the random choices. The result never depends on them

For a file that is ambiguous:
  --header LINE       The line that names the columns, or none
  --delimiter CHAR    One character, tab, or space for runs of blanks
  --quote STYLE       none if quotes are ordinary, backslash for \\", or double for ""
  --decimal MARK      point or comma
  --encoding NAME     Such as utf-8, utf-16le, windows-1250 or shift_jis
  --sheet SHEET       The sheet of a workbook, by name or by position from 1`;

const FILES = `FILE is CSV, TSV, XYZ, JSON, JSON Lines, GeoJSON, Parquet, Arrow, xlsx, OBJ or
PLY, also gzipped, or - for standard input. Data rows count from 0.
COLS are names, or positions from 1, between commas or in repeated flags.`;

const TOPICS: Record<Command, Topic> = {
  closest: {
    usage: "closest FILE",
    summary: "The two closest points",
    details: "Writes i, j and distance.",
    flags: [WITH_BOTH, POINTS, SPARK],
    example: "closest airports.csv --with name",
  },
  pairs: {
    usage: "pairs FILE [OTHER] --radius R",
    summary: "Every pair at most R apart",
    details: "Writes i, j and distance, sorted by i and j. With OTHER, i is in FILE and j in OTHER.",
    flags: [RADIUS, WITH_BOTH, POINTS, OTHER, SPARK],
    example: "pairs airports.csv --radius 5km --with name",
  },
  nearest: {
    usage: "nearest FILE [OTHER]",
    summary: "Each row's nearest point in OTHER, or in FILE",
    details: "Writes i, j and distance, nearest first. A row with no neighbour has an empty j.",
    flags: ["  --k K               How many to find for each row. The default is 1", RADIUS, WITH_BOTH, POINTS, OTHER],
    example: "nearest customers.csv stores.csv --with name",
  },
  cluster: {
    usage: "cluster FILE --radius R",
    summary: "Points joined by steps of at most R",
    details: "Writes row and cluster.",
    flags: [
      RADIUS,
      "  --link leader       Join each point to the first leader within R, or make it one",
      "  --min-points N      DBSCAN: a core point has N points within R. Noise is -1",
      "  --with COLS         Copy these columns, or all, and write every row",
      POINTS,
      SPARK,
    ],
    example: "cluster shops.csv --radius 250m --with all -o clustered.csv",
  },
  dedupe: {
    usage: "dedupe FILE",
    summary: "The first row of each kind, whole",
    details:
      "Compares whole rows, unless --by or --radius says otherwise. With --radius it drops\neach row within R of one that is kept, and with --by too, of one with the same key.",
    flags: ["  --by COLS           Compare only these columns", RADIUS, POINTS],
    example: "dedupe shops.csv --radius 20m -o distinct.csv",
  },
  group: {
    usage: "group FILE --by COLS",
    summary: "Each distinct key, with its count and totals",
    details: "Writes the key, count, first row, and a column such as sales_sum for each total.",
    flags: [
      "  --by COLS           The key",
      "  --sum COLS, --mean COLS, --min COLS, --max COLS\n                      Totals, which leave out missing values",
    ],
    example: "group sales.csv --by region --sum sales",
  },
};

/** The help on one command, or else on the program. */
export function helpOn(command?: Command): string {
  if (!command) return overview();
  const { usage, summary, details, flags, example } = TOPICS[command];
  const options = ["Options:", ...flags, COMMON].join("\n");
  return page(`Usage: semisort ${usage}`, `${summary}.\n${details}`, FILES, options, `Example:\n  semisort ${example}`);
}

function overview(): string {
  const topics = Object.values(TOPICS);
  const width = Math.max(...topics.map(({ usage }) => usage.length));
  return page(
    ["Usage: semisort COMMAND ...", ...topics.map(({ usage, summary }) => `  ${usage.padEnd(width)}  ${summary}`)].join(
      "\n",
    ),
    FILES,
    ["Options:", POINTS, COMMON].join("\n"),
    ["Examples:", ...topics.map(({ example }) => `  semisort ${example}`)].join("\n"),
    "semisort COMMAND --help lists a command's own options, and semisort --version prints the version.",
  );
}

function page(...paragraphs: string[]): string {
  return `${paragraphs.join("\n\n")}\n`;
}
