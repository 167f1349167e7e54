// Which flags each command takes, and the checked options that they become.

import { parseArgs } from "node:util";
import { quote } from "../failure";
import type { Metric } from "../library";
import type { DecimalMark } from "../numbers";
import type { InputOptions } from "../read/sheet";
import type { WriteOptions } from "../write/table";
import * as flag from "./flag-values";
import { Expected, usage, type Radius } from "./flag-values";

export type Command = keyof typeof SYNTAX;

/** What `group` can make of a column. Each has a flag of its name. */
export type Total = (typeof TOTALS)[number];

/** What may differ between FILE and OTHER. */
export interface FileOptions extends InputOptions {
  /** The coordinates. */
  readonly columns?: readonly string[];
  /** Whether `columns` were named for the first file, so that this one may have others. */
  readonly hasSharedColumns?: boolean;
  readonly decimal?: DecimalMark;
}

/** The arguments, checked. */
export interface Options extends FileOptions, WriteOptions {
  readonly command: Command;
  readonly other?: FileOptions;
  readonly by?: readonly string[];
  /** The input columns to copy to the result. */
  readonly with?: readonly string[] | "all";
  /** In the order of their flags. */
  readonly totals: readonly { total: Total; name: string }[];
  readonly radius?: Radius;
  readonly metric?: Metric;
  readonly box?: number | number[];
  readonly k?: number;
  readonly link?: "chain" | "leader";
  readonly minPoints?: number;
  readonly skipInvalid: boolean;
  readonly seed?: bigint;
  readonly engine?: "spark";
  readonly master?: string;
  /** The column that names the rows on Spark, where they have no numbers. */
  readonly id?: string;
}

/** A request for text about the program, in place of a command. */
export type Question = { readonly asks: "help"; readonly topic?: Command } | { readonly asks: "version" };

const TOTALS = ["sum", "mean", "min", "max"] as const;

const COMMON_FLAGS = [
  "delimiter",
  "encoding",
  "header",
  "json",
  "output",
  "quote",
  "raw",
  "seed",
  "sheet",
  "skip-invalid",
];
const POINT_FLAGS = ["box", "columns", "decimal", "metric"];
const OTHER_FLAGS = ["columns", "decimal", "delimiter", "encoding", "header", "quote", "sheet"].map(
  (name) => `other-${name}`,
);

/** The flags that take a list of columns. Given again, they add to it. Any other flag may be given once. */
const LIST_FLAGS: readonly string[] = [...TOTALS, "by", "columns", "other-columns", "with"];

const SPARK_FLAGS = ["engine", "id", "master"];

/** The other flags that `--engine spark` offers. The last two are for a result that is printed. */
const OFFERED_ON_SPARK = ["columns", "delimiter", "link", "metric", "output", "radius", "seed", "json", "raw"];

const SYNTAX = {
  closest: { files: 1, required: [], optional: [...POINT_FLAGS, ...SPARK_FLAGS, "with"] },
  pairs: { files: 2, required: ["radius"], optional: [...POINT_FLAGS, ...OTHER_FLAGS, ...SPARK_FLAGS, "with"] },
  nearest: { files: 2, required: [], optional: [...POINT_FLAGS, ...OTHER_FLAGS, "k", "radius", "with"] },
  cluster: { files: 1, required: ["radius"], optional: [...POINT_FLAGS, ...SPARK_FLAGS, "link", "min-points", "with"] },
  dedupe: { files: 1, required: [], optional: [...POINT_FLAGS, "by", "radius"] },
  group: { files: 1, required: ["by"], optional: [...TOTALS, "decimal"] },
};

const TEXT = { type: "string" } as const;
const SWITCH = { type: "boolean" } as const;
const OWN_FLAGS = Object.values(SYNTAX).flatMap(({ required, optional }) => [...required, ...optional]);
const FLAGS = {
  ...Object.fromEntries([...COMMON_FLAGS, ...OWN_FLAGS].map((name) => [name, TEXT])),
  help: { ...SWITCH, short: "h" },
  json: SWITCH,
  output: { ...TEXT, short: "o" },
  raw: SWITCH,
  "skip-invalid": SWITCH,
  version: SWITCH,
};

/** Reads the arguments, and refuses bad ones before any input is read. */
export function readArguments(args: string[]): Options | Question {
  const { positionals, tokens } = parse(args);
  const [name, ...files] = positionals;
  const given = tokens.filter((token) => token.kind === "option");
  const flags = given.map((token) => token.name as string);
  if (flags.includes("help")) return { asks: "help", topic: isCommand(name) ? name : undefined };
  if (flags.includes("version")) return { asks: "version" };
  const command = readCommand(name);
  checkFlags(command, flags);
  checkFiles(command, files, flags);

  const values = new FlagValues();
  for (const { name, value } of given) values.set(name, values.has(name) ? `${values.get(name)},${value}` : value);
  if (command === "dedupe") checkDedupe(values);
  checkEngine(command, files, values);
  const totals = given.flatMap(({ name, value }) => {
    const total = TOTALS.find((known) => known === (name as string));
    return total ? flag.readList(value!).map((column) => ({ total, name: column })) : [];
  });
  return {
    command,
    ...readFileOptions(files[0], values),
    other: files.length > 1 ? readOtherOptions(files[1], values) : undefined,
    by: values.read("by", flag.readList),
    with: values.read("with", (text) => (text === "all" ? text : flag.readList(text))),
    totals,
    radius: values.read("radius", flag.readRadius),
    metric: values.read("metric", flag.readMetric),
    box: values.read("box", flag.readBox),
    k: values.read("k", flag.readCount),
    link: values.read("link", flag.readLink),
    minPoints: values.read("min-points", flag.readCount),
    seed: values.read("seed", flag.readSeed),
    engine: values.read("engine", flag.readEngine),
    master: values.get("master"),
    id: values.get("id"),
    skipInvalid: values.has("skip-invalid"),
    output: values.get("output"),
    json: values.has("json"),
    raw: values.has("raw"),
  };
}

class FlagValues extends Map<string, string | undefined> {
  read<Value>(name: string, reader: (text: string) => Value): Value | undefined {
    const text = this.get(name);
    try {
      return text === undefined ? undefined : reader(text);
    } catch (error) {
      throw error instanceof Expected ? usage(`--${name} must be ${error.message}, not ${quote(text!)}.`) : error;
    }
  }
}

function readFileOptions(file: string, values: Pick<FlagValues, "read">): FileOptions {
  return {
    file,
    columns: values.read("columns", flag.readList),
    decimal: values.read("decimal", flag.readDecimal),
    delimiter: values.read("delimiter", flag.readDelimiter),
    encoding: values.read("encoding", flag.readEncoding),
    header: values.read("header", flag.readHeader),
    quote: values.read("quote", flag.readQuote),
    sheet: values.read("sheet", String),
  };
}

/** A flag holds for both files, unless OTHER has its own. The value "auto" there stands for no flag. */
function readOtherOptions(file: string, values: FlagValues): FileOptions {
  const read: FlagValues["read"] = (name, reader) => {
    const own = `other-${name}`;
    return values.get(own) === "auto" ? undefined : values.read(values.has(own) ? own : name, reader);
  };
  return { ...readFileOptions(file, { read }), hasSharedColumns: !values.has("other-columns") };
}

function parse(args: string[]) {
  try {
    return parseArgs({ args, options: FLAGS, allowPositionals: true, tokens: true });
  } catch (error) {
    // Node's advice on arguments that start with a dash would mislead, as no value here needs one.
    const [fault] = (error as Error).message.split(/\sTo specify/);
    throw usage(fault.replace(/argument is ambiguous.*/s, "needs a value, and not one that starts with a dash."));
  }
}

function isCommand(name: string | undefined): name is Command {
  return name !== undefined && Object.hasOwn(SYNTAX, name);
}

function readCommand(name: string | undefined): Command {
  if (isCommand(name)) return name;
  const fault = name === undefined ? "A command is missing." : `${quote(name)} is no command.`;
  throw usage(`${fault} Choose from ${Object.keys(SYNTAX).join(", ")}.`);
}

function checkFlags(command: Command, flags: string[]): void {
  const { required, optional } = SYNTAX[command];
  const stray = flags.find((name) => ![...required, ...optional, ...COMMON_FLAGS].includes(name));
  if (stray) throw usage(`${command} does not take --${stray}.`);
  const repeated = flags.find((name, at) => flags.indexOf(name) < at && !LIST_FLAGS.includes(name));
  if (repeated) throw usage(`--${repeated} is given twice.`);
  const missing = required.find((name) => !flags.includes(name));
  if (missing) throw usage(`${command} needs --${missing}.`);
  if (flags.includes("link") && flags.includes("min-points")) throw usage("Pass --link or --min-points, not both.");
}

/** Without a radius, `dedupe` reads coordinates only to write them as GeoJSON. */
function checkDedupe(values: FlagValues): void {
  if (values.has("radius")) return;
  const unused = /\.geojson$/i.test(values.get("output") ?? "") ? ["box"] : POINT_FLAGS;
  const idle = unused.find((name) => values.has(name));
  if (idle) throw usage(`dedupe takes --${idle} only with --radius. To compare some columns, pass --by.`);
}

function checkFiles(command: Command, files: string[], flags: string[]): void {
  const most = SYNTAX[command].files;
  if (files.length === 0) throw usage(`${command} needs a FILE, or - for standard input.`);
  if (files.length > most) {
    const takes = most === 1 ? "one FILE" : "a FILE and one OTHER";
    throw usage(`${command} takes ${takes}, but ${quote(files[most])} follows it.`);
  }
  if (files[0] === "-" && files[1] === "-") throw usage("Only one of the two files can be standard input.");
  const idle = files.length === 1 && flags.find((name) => OTHER_FLAGS.includes(name));
  if (idle) throw usage(`--${idle} needs a second file.`);
}

function checkEngine(command: Command, files: string[], values: FlagValues): void {
  const flags = [...values.keys()];
  if (!values.read("engine", flag.readEngine)) {
    const idle = flags.find((name) => SPARK_FLAGS.includes(name));
    if (idle) throw usage(`--${idle} needs --engine spark.`);
    return;
  }
  const stray = flags.find((name) => ![...SPARK_FLAGS, ...OFFERED_ON_SPARK].includes(name));
  if (stray) throw usage(`--${stray} is not offered with --engine spark.`);
  if (values.read("link", flag.readLink) === "leader") throw usage("--link leader is not offered with --engine spark.");
  if (files.length > 1) throw usage("A second file is not offered with --engine spark.");
  if (files[0] === "-") throw usage("Standard input is not offered with --engine spark. Pass a file or a folder.");
  if (!values.get("id")) throw usage("--engine spark needs --id, a column of unique values, as rows have no numbers.");
  if (command !== "closest" && !values.get("output")) throw usage(`${command} on Spark needs -o FOLDER.`);
  const idle = values.has("output") && flags.find((name) => name === "json" || name === "raw");
  if (idle) throw usage(`--${idle} is not offered with -o on Spark, which writes Parquet.`);
}
