// Reading an input twice, gzip, and the libraries that only some formats need.

import { spawnSync } from "node:child_process";
import { appendFileSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { Spool } from "../../src/cli/spool";
import { open, read, rowsOf } from "./rows";
import { answer, run } from "./run";

const workbook = readFileSync(new URL("workbooks/report.xlsx", import.meta.url));
const csv = `A title\nx,y\n${Array.from({ length: 20_000 }, (_, row) => `${row},${row * row}\n`).join("")}# end\n`;

describe("a second reading", () => {
  test.each([
    ["CSV", csv],
    ["JSON", '[{"x":1},{"y":2}]'],
    ["gzip", gzipSync(csv)],
    ["xlsx", workbook],
  ])("of %s gives the same rows, and no notes", async (_, content) => {
    const { sheet, readAgain, notes } = await open(content, { isReadTwice: true });
    const first = await rowsOf(sheet.batches);
    notes.length = 0;
    expect(JSON.stringify(await rowsOf(readAgain()))).toBe(JSON.stringify(first));
    expect(notes).toEqual([]);
  });

  test.each(["before", "during"])("fails if the file changes %s it", async (when) => {
    const { sheet, readAgain, file } = await open(csv, { isReadTwice: true });
    await rowsOf(sheet.batches);
    const again = readAgain();
    if (when === "during") await again.next();
    appendFileSync(file, "1,2\n");
    await expect(rowsOf(again)).rejects.toThrow("changed while it was being read");
  });

  test.skipIf(process.platform === "win32")("a spool is private, has no name, and opens by its path", async () => {
    const spool = new Spool();
    await spool.fill([Buffer.from("ab"), Buffer.from("c")]);
    const { mode, nlink } = statSync(spool.path);
    expect([mode & 0o777, nlink, readFileSync(spool.path, "utf8")]).toEqual([0o600, 0, "abc"]);
  });
});

describe("gzip", () => {
  const packed = gzipSync("x,y\n0,0\n30,0\n3,4\n");
  const members = [gzipSync("x,y\n0,0\n30,"), gzipSync(""), gzipSync("0\n3,4\n")];

  test.each([
    ["CSV", packed],
    ["several members", Buffer.concat(members)],
    ["padding", Buffer.concat([packed, Buffer.alloc(200_000)])],
    ["UTF-16", gzipSync(Buffer.from("\ufeffx,y\n0,0\n30,0\n3,4\n", "utf16le"))],
    ["JSON", gzipSync("[[0,0],[30,0],[3,4]]")],
    ["xlsx", gzipSync(workbook)],
  ])("with %s is read", async (_, content) => {
    expect(await answer("closest", content)).toEqual({ i: 0, j: 2, distance: 5 });
  });

  test("the name inside .gz hints at the format", async () => {
    const content = gzipSync("0.5,0.5,0.5,9\n30.5,0.5,0.5,9\n3.5,4.5,0.5,1\n");
    expect(await answer("closest", content, "a.xyz.gz")).toEqual({ i: 0, j: 2, distance: 5 });
    expect((await run("closest", content, "a.gz")).failure).toContain("--columns");
  });

  test("a file that is cut anywhere is refused", async () => {
    for (let length = 2; length < packed.length; length++) {
      const result = await run("closest --skip-invalid", packed.subarray(0, length));
      expect(result).toMatchObject({ output: "", failure: expect.stringContaining("cut short") });
    }
  });

  test.each([
    ["a wrong checksum", Buffer.concat([gzipSync(csv).subarray(0, -8), Buffer.alloc(8, 1)])],
    ["text after it", Buffer.concat([packed, Buffer.from("1,2\n")])],
    ["a member behind zeros", Buffer.concat([packed, Buffer.alloc(200_000), packed])],
  ])("with %s is refused", async (_, content) => {
    expect(await run("closest", content)).toMatchObject({ output: "", failure: expect.stringContaining("damaged") });
  });

  test("a bomb is refused before any of it is parsed, but a small file may shrink as much", async () => {
    const member = gzipSync("1,2\n".repeat(2 ** 16));
    expect((await read(member)).rows.length).toBe(2 ** 16);
    const result = await run("closest", Buffer.concat(Array(1000).fill(member)));
    expect(result).toMatchObject({ notes: "", failure: expect.stringContaining("128 MiB and 200 times its size") });
  });
});

describe("as a process", () => {
  const LIBRARIES = ["fflate", "saxen", "hyparquet", "hyparquet-compressors", "hyparquet-writer", "@uwdata/flechette"];
  const directory = mkdtempSync(join(tmpdir(), "semisort-opening-"));
  const scratch = join(directory, "scratch");
  const source = (path) => fileURLToPath(new URL(`../../src/${path}`, import.meta.url));
  const common = {
    bundle: true,
    format: "esm",
    platform: "node",
    target: "node20",
    external: LIBRARIES,
    outdir: directory,
  };
  const loader = { ".wasm": "binary", ".txt": "empty" };
  const node = (args, input, TMPDIR = scratch) =>
    spawnSync(process.execPath, args, { input, cwd: directory, encoding: "utf8", env: { ...process.env, TMPDIR } });

  // The libraries cannot be found from this folder, so whatever loads one fails.
  beforeAll(() => {
    mkdirSync(scratch);
    buildSync({
      ...common,
      loader,
      entryPoints: { main: source("cli/main.ts"), open: source("cli/read/open.ts") },
      splitting: true,
      outExtension: { ".js": ".mjs" },
      banner: { js: 'import Module from "node:module"; const require = Module.createRequire(import.meta.url);' },
    });
  });
  afterAll(() => rmSync(directory, { recursive: true }));

  test("a library is loaded only for its format", () => {
    expect(node(["main.mjs", "closest", "-"], gzipSync(csv)).stderr).toContain("closest points are");
    expect(node(["main.mjs", "closest", "-"], workbook).stderr).toMatch(/Cannot find package '(fflate|saxen)'/);
  });

  test("the entries of the library import none of them", () => {
    const entryPoints = ["", "hash/", "classic/", "parallel/"].map((folder) => source(`${folder}index.ts`));
    const { metafile } = buildSync({ ...common, loader, entryPoints, metafile: true, write: false });
    const paths = Object.values(metafile.inputs).flatMap(({ imports }) => imports.map(({ path }) => path));
    expect(paths.filter((path) => LIBRARIES.some((name) => path.startsWith(name)))).toEqual([]);
  });

  const readTwice = `
    import { openInput } from "./open.mjs";
    const { sheet, readAgain } = await openInput({ file: "-", wants: "points", isReadTwice: true }, () => false);
    for (const batches of [sheet.batches, readAgain()]) {
      let sum = 0;
      for await (const { rows } of batches) for (const [x] of rows) sum += Number(x);
      console.log(sum);
    }`;

  test.each([csv, gzipSync(csv)])("a pipe can be read twice, and leaves no file (%#)", (content) => {
    expect(node(["--input-type=module", "-e", readTwice], content).stdout).toBe("199990000\n199990000\n");
    expect(readdirSync(scratch)).toEqual([]);
  });

  test.skipIf(process.platform === "win32")("a pipe is copied only when it must be", () => {
    const missing = join(directory, "missing");
    expect(node(["main.mjs", "closest", "-"], csv, missing).status).toBe(0);
    expect(node(["--input-type=module", "-e", readTwice], csv, missing).stderr).toContain("Set TMPDIR");
  });
});
