// One spark-sql process, which takes statements on its standard input. Spark takes many seconds to start, so a job
// starts it once.

import { spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { Failure } from "../failure";
import { onExit } from "../temporary";
import { WORKER_FAULT } from "./plan";

/** What the job relies on. These override the site's own settings. */
const SETTINGS = [
  // The driver must be this process's child, to take statements from it.
  "spark.submit.deployMode=client",
  // A literal stands for its text, and no more: its escapes are read, and ${name} in it is not a variable.
  "spark.sql.parser.escapedStringLiterals=false",
  "spark.sql.variable.substitute=false",
  // No metastore is needed, and none should be left behind.
  "spark.sql.catalogImplementation=in-memory",
  // TRANSFORM looks for added files only in the folder that all sessions share.
  "spark.sql.artifact.isolation.enabled=false",
  // A CSV row with too few or too many fields is noticed only if all of its fields are parsed.
  "spark.sql.csv.parser.columnPruning.enabled=false",
  "spark.sql.files.ignoreCorruptFiles=false",
  "spark.sql.files.ignoreMissingFiles=false",
  "spark.sql.legacy.allowNonEmptyLocationInCTAS=false",
  // The files of finished tasks are moved into place only when all have succeeded, and _SUCCESS follows them.
  "spark.hadoop.mapreduce.fileoutputcommitter.algorithm.version=1",
  "spark.hadoop.mapreduce.fileoutputcommitter.marksuccessfuljobs=true",
  "spark.ui.showConsoleProgress=false",
];

/** `attempt` can tell a failure only if an error ends its line. This flag outranks every other place to set that. */
const STOP_AT_ERRORS = ["--hiveconf", "hive.cli.errors.ignore=false"];

const INSTALL = "Install both with: micromamba create -n spark -c conda-forge pyspark openjdk=17";

/** What to say when Spark's log has one of these. */
const KNOWN_CAUSES: [sign: RegExp, message: string][] = [
  [/node: (command )?not found/, "An executor has no node on its PATH. Install Node.js 20 or later on every executor."],
  [/Relative path in absolute URI/, "Spark cannot read a file that has a colon in its name. Rename it."],
  [
    /JAVA_HOME is not set|java: (No such file|command not found)|UnsupportedClassVersionError/,
    `Spark found no Java 17 or later. Set JAVA_HOME, or put java on the PATH. ${INSTALL}`,
  ],
];

/** Spark prints an error with its class in brackets, or else as a Java exception. */
const SPARK_ERROR = /^(?:Caused by: \S+ )?(\[[A-Z_.]+\] .*)|^(?:Caused by: )?(\S+(?:Exception|Error): .*)/gm;

/** Spark's own shutdown raises these, after the error that matters. */
const SHUTDOWN_ERROR = /RejectedExecutionException|InterruptedException|RpcEnvStoppedException/;

const MAX_LOG_LENGTH = 2 ** 22;
const MAX_CAUSE_LENGTH = 500;

/** Text as a literal of Spark SQL. All but plain characters are escaped, so no shell or parser can act on one. */
export function literal(text: string): string {
  return `'${text.replace(/[^\w./]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`)}'`;
}

export class Session {
  /** Spark's working folder, which is removed at the end. */
  readonly folder = mkdtempSync(join(tmpdir(), "semisort-spark-"));
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly lines: AsyncIterator<string>;
  private readonly ended: Promise<unknown>;
  private readonly cleanUp: () => void;
  private log = "";
  private startError: Error | undefined;

  constructor(master: string | undefined) {
    const { SPARK_HOME } = process.env;
    const flags = [...(master ? ["--master", master] : []), ...SETTINGS.flatMap((setting) => ["--conf", setting])];
    // Java reads file names in the locale's encoding, and without a locale it knows only ASCII.
    const env = { LANG: "C.UTF-8", ...process.env };
    const program = SPARK_HOME ? join(SPARK_HOME, "bin", "spark-sql") : "spark-sql";
    const child = (this.child = spawn(program, ["--name", "semisort", ...flags, ...STOP_AT_ERRORS], {
      cwd: this.folder,
      env,
    }));
    this.ended = new Promise((resolve) => child.on("close", resolve));
    child.on("error", (error) => (this.startError = error));
    // A process that has ended shows as the end of its output.
    child.stdin.on("error", () => {});
    child.stderr.setEncoding("utf8").on("data", (text) => (this.log = (this.log + text).slice(-MAX_LOG_LENGTH)));
    this.lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
    this.cleanUp = onExit(() => {
      child.kill();
      rmSync(this.folder, { recursive: true, force: true });
    });
  }

  /** Runs a statement, and gives the JSON objects that it prints. */
  async run<Row>(statement: string): Promise<Row[]> {
    const rows = await this.attempt<Row>(statement);
    if (rows) return rows;
    await this.close();
    throw new Failure(this.findCause());
  }

  /** As `run`, but a failure gives undefined and leaves the session open. */
  async attempt<Row>(statement: string): Promise<Row[] | undefined> {
    // An error passes over the rest of its line, so only a statement that succeeds is followed by "done".
    this.child.stdin.write(`${statement.replace(/\s+/g, " ")}; SET semisort.step=done;\nSET semisort.step=ready;\n`);
    const rows: Row[] = [];
    let isDone = false;
    for (;;) {
      const { value: line, done } = await this.lines.next();
      if (done || line === "semisort.step\tready") break;
      if (line.startsWith("{")) rows.push(JSON.parse(line));
      isDone ||= line === "semisort.step\tdone";
    }
    if (!isDone) return undefined;
    // An error that Spark has got past is not the cause of a later one.
    this.log = "";
    return rows;
  }

  /** The rows of a query, as objects. A null field is left out. */
  query<Row>(select: string): Promise<Row[]> {
    return this.run(`SELECT to_json(struct(*)) FROM (${select})`);
  }

  async count(table: string): Promise<number> {
    const [{ rows }] = await this.query<{ rows: number }>(`SELECT count(*) AS rows FROM ${table}`);
    return rows;
  }

  async close(): Promise<void> {
    this.child.stdin.end();
    await this.ended;
    this.cleanUp();
  }

  private findCause(): string {
    const { log, child } = this;
    if (this.startError) {
      const place = process.env.SPARK_HOME
        ? "in the bin folder of SPARK_HOME"
        : "on the PATH, and SPARK_HOME is not set";
      return `--engine spark needs Spark 4 and Java 17, but no spark-sql could be started ${place}. ${INSTALL}`;
    }
    const [, fault] = new RegExp(`${WORKER_FAULT}([0-9a-f]+)`).exec(log) ?? [];
    if (fault) return Buffer.from(fault, "hex").toString();
    const known = KNOWN_CAUSES.find(([sign]) => sign.test(log));
    if (known) return known[1];
    const errors = [...log.matchAll(SPARK_ERROR)].map((match) => match[1] ?? match[2]);
    const ending = `It ended with ${child.signalCode ?? child.exitCode}: ${log.trimEnd().split("\n").at(-1)}`;
    return `Spark failed. ${(errors.findLast((error) => !SHUTDOWN_ERROR.test(error)) ?? ending).slice(0, MAX_CAUSE_LENGTH)}`;
  }
}
