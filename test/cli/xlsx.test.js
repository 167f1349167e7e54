// Workbooks that openpyxl wrote (workbooks/write.py), and XML that other writers may give (workbooks/build.js).

import { readFileSync } from "node:fs";
import { DuckDBInstance } from "@duckdb/node-api";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { open, read, rowsOf } from "./rows";
import { answer, run } from "./run";
import { asZip64, build, gridXml, partsOf, zip } from "./workbooks/build";

const workbook = (name) => readFileSync(new URL(`workbooks/${name}.xlsx`, import.meta.url));

test("a title, blank rows, a far format, an empty sheet and numbers stored as text change nothing", async () => {
  const { output, notes } = await run("closest", workbook("report"));
  expect(output).toBe("i,j,distance\n0,2,5\n");
  expect(notes).toContain('the sheet "Shops", one of 2 (--sheet), with the header on line 3');
  expect(notes).toContain("on lines 4 and 7");
});

test("cells keep their values, and a formula without one gets a warning", async () => {
  const { sheet, notes } = await open(workbook("values"), { header: 1 });
  expect(await rowsOf(sheet.batches)).toEqual([
    ["00501", 9007199254740993n, true],
    [" Tromsø & <Å> ", 9007199254740992n, "#N/A"],
    ["501", 0.1, null],
  ]);
  expect(notes.join()).toContain("formulas with no stored result");
});

const DATES = ["2024-02-29", "2024-01-01T00:00:01", "2024-01-01T23:59:59.999", "08:30:00"];

test.each([
  ["dates", [...DATES, "1900-02-28"]],
  ["dates-1904", DATES],
  ["dates-iso", DATES],
])("%s are ISO text", async (name, expected) => {
  expect((await read(workbook(name), { header: 1 })).rows.flat().map(String)).toEqual(expected);
});

const cellsOf = async (content) => (await read(content, { header: "none" })).rows;
const oneCell = (cell, options) => build(`<row>${cell}</row>`, options);

describe("text", () => {
  test.each([
    ["<t><![CDATA[a <b> &amp; c]]></t>", "a <b> &amp; c"],
    ["<t>a<![CDATA[]]]]><![CDATA[>]]>b<!-- <t>no</t> -->c</t>", "a]]>bc"],
    ['<r><rPr><b/></rPr><t>bold</t></r>\n <r><t xml:space="preserve"> plain</t></r>', "bold plain"],
    ['<t>東京</t><rPh sb="0" eb="2"><t>トウキョウ</t></rPh><phoneticPr fontId="0"/>', "東京"],
    ["<t>a_x000D_b _x005F_x0041_ _xD83D__xDE00_ _x41_</t>", "a\rb _x0041_ 😀 _x41_"],
    ["<t>&#128512;&#x1F601;&#010;&amp;lt;&apos;</t>", "😀😁\n&lt;'"],
    ["<t>a\r\nb&#13;</t>", "a\nb\r"],
  ])("%j is the same, shared or inline", async (xml, text) => {
    const cells = `<c t="s"><v>1</v></c><c t="inlineStr"><is>${xml}</is></c>`;
    expect(await cellsOf(oneCell(cells, { strings: `<si/><si>${xml}</si>` }))).toEqual([[text, text]]);
  });

  test("comes back whole, wherever the pieces of the file end", async () => {
    const cell = fc.oneof(
      fc.string({ unit: "grapheme", size: "medium" }).map((text) => `x${text}>"`),
      fc.integer(),
    );
    const rows = fc.sample(fc.tuple(cell, cell, fc.boolean()), { seed: 1, numRuns: 1500 });
    const parts = partsOf(gridXml(rows).replaceAll("<c", '<c note="a>b"'));
    for (const level of [0, 6]) expect(await cellsOf(zip(parts, level))).toEqual(rows);
  });
});

test.each([
  ["[h]:mm:ss", 1.5, "36:00:00"],
  [46, 100.25, "2406:00:00"],
  ["[mm]:ss.0", 0.5 / 86_400, "00:00:00.500"],
  ["[Red]-[h]:mm", -0.25, "-06:00:00"],
  ["h:mm", 1, "24:00:00"],
  ["h:mm AM/PM", 0.75, "18:00:00"],
  ["mm:ss.00", 1 / 1440, "00:01:00"],
  [20, 45292.5, "2024-01-01T12:00:00"],
  ["yyyy-mm-ddThh:mm:ss", 45292.5, "2024-01-01T12:00:00"],
  ["yyyy-mm-dd hh:mm:ss+00:00", 45292.5, "2024-01-01T12:00:00"],
  ...[14, 31, 81, "yyyymmdd", "DD.MM.YYYY;@", "[$-F800]dddd", "mmm", "yyyy年m月d日", "[$-411]ggge", "[&gt;0]d"].map(
    (format) => [format, 45292, "2024-01-01"],
  ),
  ...[0, 49, "General", "0.0 km", "0.00E+00", "[Red]0", "0\\d", "&quot;days&quot;General", "#,##0_s", "[$USD] 0"].map(
    (format) => [format, 45292, "45292"],
  ),
  ...[60, -1, 3e6, 1e300].map((days) => [14, days, String(days)]),
])("in the format %s, %d is %s", async (format, days, text) => {
  expect(String(await cellsOf(oneCell(`<c s="1"><v>${days}</v></c>`, { formats: [format] })))).toBe(text);
});

test("day 0 is a date in a workbook that counts from 1904", async () => {
  const content = oneCell('<c s="1"><v>0</v></c><c s="2"><v>0</v></c>', { formats: [14, 21], isFrom1904: true });
  expect(String(await cellsOf(content))).toBe("1904-01-01,00:00:00");
});

test("a row or a cell without an address follows the one before it", async () => {
  const xml = `<row><c><v>1</v></c><c/><c><v>2</v></c></row><row r="5"><c r="B5"><v>3</v></c><c><v>4</v></c></row>
    <row><c r="A9"><v>5</v></c></row><row/><row><c><v>6</v></c></row>`;
  const { sheet } = await open(build(xml), { header: "none" });
  const { value } = await sheet.batches.next();
  expect(value.lines).toEqual([1, 5, 9, 11]);
  expect(value.rows.map(String)).toEqual(["1,,2", ",3,4", "5,,", "6,,"]);
});

describe("the same cells are read", () => {
  const parts = partsOf('<row><c t="s"><v>0</v></c><c s="1"><v>45292</v></c></row>', {
    strings: "<si><t>Å</t></si>",
    formats: [14],
  });
  const edited = (edit, rename = (name) => name) =>
    zip(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [rename(name), edit(xml)])));
  const move = (text) => text.replace("xl/", "book/").replace("workbook.xml", "main.xml");
  const strict = (xml) => xml.replaceAll(/schemas.openxmlformats.org\/(\w+)\/2006/g, "purl.oclc.org/ooxml/$1");

  test.each([
    ["with prefixes", edited((xml) => xml.replace(/<(\/?)/g, "<$1x:").replace(/\br(?=:id|=")/g, "rel"))],
    ["in strict OOXML", edited(strict)],
    ["in UTF-16", edited((xml) => Buffer.from(`\ufeff${xml}`, "utf16le"))],
    ["from another folder", edited(move, move)],
    ["by absolute targets", edited((xml) => xml.replace(/Target="(?!xl)/g, 'Target="/xl/'))],
    [
      "by names in another spelling",
      edited(String, (name) => name.toUpperCase().replaceAll("/", "\\").replace(".XML", ".xml")),
    ],
    ["from zip64", asZip64(zip(parts))],
  ])("%s", async (_, content) => {
    expect(String(await cellsOf(content))).toBe("Å,2024-01-01");
  });
});

describe("merged cells", () => {
  const dedupe = async (rows, merges) => (await run("dedupe", build(gridXml(rows), { merges }))).output;

  test("count in each of their rows, and a merged title stays a title", async () => {
    const { output, notes } = await run("group --by region --sum sales", workbook("merged"));
    expect(output).toBe("region,count,first,sales_sum\nNorth,2,0,30\nSouth,2,2,12\n");
    expect(notes).toContain("2 merged ranges");
  });

  test("are added up once", async () => {
    const content = build(gridXml([["k", "n"], ["a", 30], ["a"], ["b", 4]]), { merges: ["B2:B3"] });
    expect((await run("group --by k --sum n", content)).output).toBe("k,count,first,n_sum\na,2,0,30\nb,1,2,4\n");
  });

  test("fill no other column, and make no row", async () => {
    const rows = [["a", "b", "n"], [], ["x", null, 1], [null, null, 2], ["y", "z", 3], [], [null, "w", 4]];
    expect(await dedupe(rows, ["A1:A2", "B1:B2", "C1:C2", "A3:B4", "A5:A6"])).toBe("a,b,n\nx,,1\nx,,2\ny,z,3\n,w,4\n");
  });

  test.each([
    [["region", "Sales"], [null, "Q1", "Q2"], ["A1:A2", "B1:C1"], "region,Q1,Q2"],
    [["region", "Sales", null, "n"], [null, "Q1", "Q2"], ["A1:A2", "B1:C1", "D1:D2"], "region,Q1,Q2,n"],
    [["region", "Old", null, "New"], [null, "a", "b", "a", "c"], ["A1:A2", "B1:C1", "D1:E1"], "region,Old a,b,New a,c"],
  ])("join %j and %j into one header", async (upper, lower, merges, names) => {
    const body = ["N", "S", "W"].map((region) => names.split(",").map((_, column) => column || region));
    expect(await dedupe([upper, lower, ...body], merges)).toBe(`${[names, ...body].join("\n")}\n`);
  });
});

describe("a copy", () => {
  const columns = {
    text: ["007", "a"],
    whole: [1, null],
    real: [1, 0.5],
    flag: [true, false],
    day: [
      [45292, 1],
      [1, 1],
    ],
    moment: [
      [45292, 1],
      [45292.5, 1],
    ],
    time: [[0.75, 2], null],
    span: [
      [1.5, 3],
      [0.5, 3],
    ],
    due: [[45292, 1], "soon"],
    mixed: [[45292, 1], 5],
    none: [null, null],
  };
  const rows = [Object.keys(columns), ...[0, 1].map((row) => Object.values(columns).map((cells) => cells[row]))];
  const content = build(gridXml(rows), { formats: [22, 21, 46] });

  test("in Parquet has the type that each whole column fits", async () => {
    const path = `${(await open(content)).file}.parquet`;
    expect((await run(`dedupe -o ${path}`, content)).failure).toBeUndefined();
    const connection = await (await DuckDBInstance.create()).connect();
    const query = async (list) => (await connection.runAndReadAll(`select ${list} from '${path}'`)).getRows();
    expect((await query("typeof(columns(*))"))[0].join(" ")).toBe(
      "VARCHAR BIGINT DOUBLE BOOLEAN DATE TIMESTAMP TIME VARCHAR VARCHAR JSON VARCHAR",
    );
    expect((await query("columns(*)::varchar")).map(String)).toEqual([
      '007,1,1.0,true,2024-01-01,2024-01-01 00:00:00,18:00:00,36:00:00,2024-01-01,"2024-01-01",',
      "a,,0.5,false,1900-01-01,2024-01-01 12:00:00,,12:00:00,soon,5,",
    ]);
  });

  test("in CSV and JSON has dates as ISO text", async () => {
    expect((await run("dedupe", content)).output).toContain("\na,,0.5,false,1900-01-01,2024-01-01T12:00:00,,12:00:00,");
    expect((await answer("dedupe", content))[0]).toMatchObject({ whole: 1, day: "2024-01-01", time: "18:00:00" });
  });
});

test("the last row of a sheet is read", async () => {
  expect(await cellsOf(build('<row r="1048576"><c><v>7</v></c></row>'))).toEqual([[7]]);
});

describe("of several sheets", () => {
  test.each(["South", "south", "3"])("--sheet %s picks one", async (sheet) => {
    expect(await answer(`closest --sheet ${sheet}`, workbook("sheets"))).toEqual({ i: 0, j: 1, distance: 7 });
  });

  test("the only one with the wanted names is taken, with a note", async () => {
    expect((await run("group --by name", workbook("sheets"))).notes).toContain('the sheet "North", one of 3');
  });

  test.each(["closest", "group --by 1", "closest --sheet East"])("%s stops, and lists them", async (line) => {
    expect((await run(line, workbook("sheets"))).failure).toMatch(/--sheet.*1 \("Notes"\), 2 \("North"\), 3/);
  });
});

describe("a refusal", () => {
  function withStatedSize(size) {
    const bytes = workbook("report");
    const directoryHeader = bytes.lastIndexOf("xl/worksheets/sheet1.xml") - 46;
    bytes.writeUInt32LE(size, directoryHeader + 24);
    return bytes;
  }

  test.each([
    ["limit of 128 MiB", withStatedSize(2 ** 30)],
    ["limit of 1,048,576 rows", build('<row r="1048577"><c><v>1</v></c></row>')],
    [
      "limit of 200,000,000 cells",
      build(`<row><c r="XFD1"><v>1</v></c></row>${"<row><c><v>1</v></c></row>".repeat(13_000)}`),
    ],
    ["out of order", build('<row r="2"><c><v>1</v></c></row><row r="1"><c><v>1</v></c></row>')],
    ["text that is missing", oneCell('<c t="s"><v>3</v></c>')],
    ["format that is missing", oneCell('<c s="3"><v>3</v></c>')],
    ["no address", oneCell('<c r="1A"><v>3</v></c>')],
    ["not valid XML", oneCell("<c><v>3</c>")],
    ["nested too deep", oneCell("<a>".repeat(200))],
    ["document type", oneCell('<!DOCTYPE a [<!ENTITY b "c">]>')],
    ["no workbook", zip({ "word/document.xml": "<document/>" })],
    ["damaged", withStatedSize(100)],
    ["damaged", withStatedSize(100_000)],
    ["cut short", workbook("report").subarray(0, -30)],
    ["xlsb", Buffer.from(workbook("report").toString("latin1").replaceAll("workbook.xml", "workbook.bin"), "latin1")],
  ])("says %s (%#)", async (cause, content) => {
    expect(await run("closest", content)).toMatchObject({ output: "", failure: expect.stringContaining(cause) });
  });

  test("or the right answer follows a change to any byte", async () => {
    for (let at = 0; at < workbook("report").length; at += 53) {
      const bytes = workbook("report");
      bytes[at] ^= 0x55;
      const { output, failure } = await run("closest", bytes);
      expect(output).toBe(failure ? "" : "i,j,distance\n0,2,5\n");
    }
  });
});
