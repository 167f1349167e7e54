import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { takeLosses } from "../../src/cli/losses";
import { splitAll } from "../../src/cli/read/csv/split";
import { openText } from "../../src/cli/read/text";
import { delimitedText } from "../../src/cli/write/delimited";
import { answer, run, runOn } from "./run.js";

const lines = (count, spell) => Array.from({ length: count }, (_, at) => `${spell(at)}\n`).join("");

describe("lines that make a table are no title", () => {
  const narrow = `city,state\n${lines(100, (at) => `c${at},s`)}`;
  test.each([
    ["dedupe", "name,city\nAnn,Oslo\nBob,Rome, Lazio\nCy,Bern\n", 3],
    ["dedupe", "name,city\nBob,Rome, Lazio\nCy,Bern\n", 2],
    ["dedupe", "name,age\nAnn,30\nBob,Jr,40\nCy,50\n", 3],
    ["dedupe", "Report\nname;city\nAnn;Oslo\nBob;Rome;I\nCy;Bern;CH\nDi;Ulm;D\n", 4],
    ["dedupe", narrow + lines(1900, (at) => `d${at},s,x`), 102],
    ["dedupe", narrow + lines(1900, (at) => `d${at},s,${at}`), 102],
    ["dedupe", `${narrow}city,state,zip\n${lines(1900, (at) => `d${at},s,${at}`)}`, 102],
    ["group --by city", narrow + lines(1900, (at) => `d${at},s,x`), 102],
    ["group --by city", `${narrow}city,state,zip\n${lines(1900, (at) => `d${at},s,${at}`)}`, 102],
    ["dedupe", `city\n${lines(100, (at) => `c${at}`)}${lines(1900, (at) => `d${at},s`)}`, 102],
  ])("%s refuses the first wide line (%#)", async (command, text, line) => {
    const { failure } = await run(command, text);
    expect(failure).toMatch(new RegExp(`^line ${line}, column \\d: .* past the last column`));
  });

  test.each([
    ["Year,2024\nAuthor,Bob\nname,x,y\n", "name,x,y\n"],
    ["Sales, by shop\nname,x,y\n", "name,x,y\n"],
    ["Device,probe\nSite,north\n", ""],
  ])("%j stays a title", async (top, header) => {
    const rows = "1,5.5,2\n3,4.5,9\n7,1.5,1\n8,2.5,0\n";
    expect((await run("dedupe", top + rows)).output).toBe(header + rows);
  });
});

describe("quotes", () => {
  const stray = 'name\tx\ty\n"Old mill\t0\t0\nB\t5\t5\nC\t5\t6\npipe 12"\t20\t20\nE\t40\t40\n';
  const many = lines(20_000, (at) => `p${at},${at},1`);

  test.each([
    ["closest", stray],
    ["closest", stray.replaceAll("\t", ", ")],
    ["closest", stray.replaceAll("\t", ";").replaceAll("\n", "\r\n")],
    ["closest", `name,x,y\n"Old mill,0,0\n${many}pipe 12",20,20\nE,40,40\n`],
    ["dedupe", 'id,name\n1,"Old mill\n2,pipe 12"\n3,E\n'],
    ["dedupe", 'a,b,c\n"k,l,m\nn,o,p"\n'],
  ])("%s stops at a field that holds whole rows (%#)", async (command, text) => {
    expect((await run(command, text)).failure).toMatch(/^line 2, column \d: .*whole rows.*--quote none/);
  });

  test.each([stray.replace('12"', "12"), `name,x,y\n"Old mill,0,0\n${many}`, 'n,x,y\n"a b,0,0\nc,1,1\n"d, e",2,2\n'])(
    "a quote that never closes is blamed (%#)",
    async (text) => {
      for (const command of ["closest", "dedupe"]) {
        expect((await run(command, text)).failure).toMatch(/^line 2, column 1: A quote opens.*--quote none/);
      }
    },
  );

  test("--quote none reads every row, and a copy keeps their text", async () => {
    expect((await run("closest --quote none", stray)).output).toBe("i,j,distance\n1,2,1\n");
    const { output } = await run("dedupe --quote none", stray);
    const names = (await answer("dedupe", output)).map(({ name }) => name);
    expect(names).toEqual(['"Old mill', "B", "C", 'pipe 12"', "E"]);
  });

  test("--other-quote holds for the second file alone", async () => {
    const files = { a: 'name,x,y\n"a, b",5,7\n', b: stray };
    expect((await runOn("nearest --other-quote none", files)).output).toBe("i,j,distance\n0,2,1\n");
  });

  test.each([
    ["dedupe", 'name,address\nAnn,"Main St 1\nOslo, Norway"\nBob,x\n'],
    ["dedupe", 'id,text\n1,"It costs\nabout 1,200"\n2,x\n'],
    ["dedupe", 'id,path\n1,"C:\\a,b\\"\n2,x\n'],
    ["dedupe --quote double", 'id,name\n1,"Old mill\n2,pipe 12"\n3,E\n'],
  ])("%s keeps sound fields (%#)", async (command, text) => {
    expect((await run(command, text)).output).toBe(text);
  });

  test.each(['pipe 3" wide', 'pipe 3"', 'say "hi", twice', 'a", b'])("%s with backslashes", async (name) => {
    const text = `name,n\n"${name.replaceAll('"', '\\"')}",1\nb,2\n`;
    expect((await run("dedupe", text)).failure).toContain("--quote backslash");
    expect((await answer("dedupe --quote backslash", text)).map((row) => row.name)).toEqual([name, "b"]);
  });

  test("escapes are read alike wherever the text is cut", async () => {
    const cell = fc.string({ unit: fc.constantFrom(...'a,"\\😀'), maxLength: 5 });
    const table = fc.array(fc.array(cell, { minLength: 1, maxLength: 3 }), { minLength: 1 });
    const spellings = [(text) => `"${text.replace(/["\\]/g, "\\$&")}"`, (text) => text.replace(/["\\,]/g, "\\$&")];
    await fc.assert(
      fc.asyncProperty(
        table,
        fc.integer({ min: 1, max: 9 }),
        fc.constantFrom(...spellings),
        async (rows, size, spell) => {
          const text = rows.map((cells) => cells.map(spell).join()).join("\n");
          const pieces = text.match(new RegExp(`.{1,${size}}`, "gsu")) ?? [];
          const read = [];
          for await (const batch of splitAll(pieces, ",", "backslash")) read.push(...batch.rows);
          expect(read).toEqual(rows);
        },
      ),
      { seed: 1, numRuns: 500 },
    );
  });
});

test.each([
  ["N,a,10\nN,b,5\nN,Subtotal,15\n", 4],
  ["Total,,15\nN,a,10\nN,b,5\n", 2],
  ["N,a,10\nN,b,5\nGrand total,,15\nSource: the tills\n", 4],
  ["N,a,10\nN Total,,10\nS,b,5\n", 3],
  ["N,Totally,10\nN,Summer,5\n", undefined],
])("a row of totals gets a warning wherever it is (%#)", async (rows, line) => {
  const { notes } = await run("group --by region --sum sales", `region,shop,sales\n${rows}`);
  expect(/line (\d+) looks like a total/.exec(notes)?.[1]).toBe(line?.toString());
});

test("repeated lists of columns add up, in the order of the flags", async () => {
  const { output } = await run("group --by k --sum a --max a --by l --sum b", "k,l,a,b\nx,y,1,2\nx,y,3,4\n");
  expect(output).toBe("k,l,count,first,a_sum,a_max,b_sum\nx,y,2,0,4,3,6\n");
});

test("apostrophes are counted", async () => {
  const text = "name,handle\nAnn,@ann\nBob,=1\nCy,-5\n";
  expect((await run("dedupe", text)).notes).toMatch(/apostrophe before 2 cells.*--raw/);
  expect((await run("dedupe --raw", text)).notes).not.toContain("apostrophe");
});

describe("what a copy loses", () => {
  async function lossesOf(text, flags = "", name = "input") {
    takeLosses();
    expect((await run(`dedupe ${flags}`.trim(), text, name)).failure).toBeUndefined();
    return takeLosses().join("; ");
  }

  test.each([
    ["a,b\nx,1\nx,1\n"],
    ["\ufeffa;b\r\nx; 1,5\r\né;\r\n\r\n"],
    ['a,b\n"x, ""y""\nz","1,5"\nw,2'],
    ['"a","b"\n"x","1"\n"","2"\n'],
    ["a\tb\nx\t1\n"],
    ["name\nAnn\nBob\n"],
    ["a,b\nx,1\n", "--encoding windows-1250"],
  ])("nothing of %j", async (text, flags) => expect(await lossesOf(text, flags)).toBe(""));

  test.each([
    ["Title\na,b\nx,1\ny,2\n", "above the rows (1 line, first on line 1"],
    ["sep=;\na;b\nx;1\n", "above the rows (1 line, first on line 1"],
    ["x,y\nm,m\n1,2\n3,5\n", "above the rows (1 line, first on line 2"],
    ["2\n1,2,3\n4,7,6\n", "above the rows (1 line, first on line 1"],
    ["a,b\nx,1\n# note\ny,2\n", "1 comment line"],
    ["a,b\nx,1\na,b\ny,2\n", "1 repeated header"],
    ["a,b\nx,1\ny,2\n,\n", "1 blank row, first on line 4"],
    ["name\nAnn\n\nBob\n", "1 blank row, first on line 3"],
    ["name\nAnn\nBob\n\n", "blank rows at the end"],
    ["a, b\nx,1\n", "padding"],
    ["a,b,\nx,1,\n", "number of fields"],
    ["x y\n1 2\n3 5\n", "between its fields"],
    ['a,b\n"007",1\n', "mark a number"],
    ['a,b\n"",1\n,2\n', "mark a number"],
    ['a\tb\n12" pipe\t1\n', "quotes some cells"],
    ['a,b\n"x,1\n', "--quote none", "--quote none"],
    ['a,b\n"x\\"",1\n', "--quote backslash", "--quote backslash"],
    ["a,b\n@x,1\n", "apostrophe before 1 cell"],
    [Buffer.from("a,b\né,1\n", "latin1"), "not Windows-1252"],
    [Buffer.from("a,b\né,1\n", "latin1"), "not windows-1250", "--encoding windows-1250"],
    [Buffer.from("a,b\nx,1\n", "utf16le"), "not utf-16le"],
    ["v 0 0 0\nv 1 0 0\nf 1 2 1\n", "faces", "", "mesh.obj"],
    ["ply\nformat ascii 1.0\nelement vertex 1\nproperty float x\nend_header\n1\n", "faces"],
  ])("%j", async (text, loss, flags, name) => expect(await lossesOf(text, flags, name)).toContain(loss));
});

test.each([
  ["a,b\nx,1\n", false, "\n"],
  ['\ufeff"a\nb",c\r\nx,1\r\n', true, "\r\n"],
  ["a,b\rx,1\r", false, "\r"],
  ['\ufeff{"a":1}\r\n{"a":2}\r\n', true, "\r\n"],
  ['[{"a":1}]', false, "\n"],
])("the form of %j is known", async (text, hasByteOrderMark, lineEnd) => {
  async function* bytes() {
    yield Buffer.from(text);
  }
  const { textForm } = await openText(bytes(), { file: "-", wants: "keys" }, () => false);
  expect(textForm).toEqual({ hasByteOrderMark, lineEnd });
});

test("a form is written, but not into a cell", async () => {
  const table = { columns: [{ name: "a", column: 0 }], batches: [[["x\ny"], [""]]] };
  let text = "";
  for await (const piece of delimitedText(table, ",", false, { hasByteOrderMark: true, lineEnd: "\r\n" }))
    text += piece;
  expect(text).toBe('\ufeffa\r\n"x\ny"\r\n""\r\n');
});
