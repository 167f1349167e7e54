import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { answer, run } from "./run";

const SUM = "group --by k --sum v";
const table = (cells, delimiter = ",") => `k${delimiter}v\n${cells.map((cell) => `a${delimiter}"${cell}"\n`).join("")}`;
const sumOf = async (content, flags = "") => (await answer(`${SUM}${flags}`, content))[0].v_sum;
const many = (cell) => Array(600).fill(cell);

describe("the decimal mark", () => {
  test.each([
    [",", "1,5", ["1,200", "12,500"]],
    ["\t", "1,5", ["1,200", "12,500"]],
    [";", "1.5", ["1,200", "12,500"]],
    [",", "2,5", many("1.125")],
    [";", "2,5", many("1.125")],
    [",", "2.5", many("1,125")],
    [",", "1,5", ["1,200", "1,200.50", "3.5"]],
  ])("between %j, the odd cell %s is named wherever it stands", async (delimiter, odd, rest) => {
    for (const cells of [
      [odd, ...rest],
      [...rest, odd],
    ]) {
      expect((await run(SUM, table(cells, delimiter))).failure).toMatch(new RegExp(`"${odd}".*--decimal`));
      const points = table(cells, delimiter).replace("k", "u").replaceAll("a", "0");
      expect((await run("closest --columns u,v", points)).failure).toContain(`"${odd}"`);
    }
  });

  test.each([
    [",", ["1,200", "12,500", "99.5"], 13799.5],
    [";", ["1.200", "12.500", "99,5"], 13799.5],
    [";", ["1,200", "12,500", "1,5"], 15.2],
    ["\t", ["1,125", "2,25", "3,125", "0,5"], 7],
    [",", [...many("1.125"), "2.5"], 677.5],
    [",", ["2.5", "1.125", "3,5"], 7.125],
  ])("between %j, cells that agree show it", async (delimiter, cells, sum) => {
    expect(await sumOf(table(cells, delimiter))).toBe(sum);
  });

  test.each([
    ["k;v;w\na;1.200;10,50\na;950;3,20\n", 2150],
    ["k\tv\tw\na\t1.200\t10,50 €\na\t950\t3,20 €\n", 2150],
    ['k,v,w\na,"1,200",10.50\na,950,3.20\n', 2150],
    [`k;v;w\n${"a;1;2\n".repeat(600)}a;0;1,5\na;1.200;3\n`, 1800],
    [`k;v;w\n${"a;1.200;2\n".repeat(600)}${"a;0;1,5\n".repeat(3)}`, 720_000],
    ['k,v,w\na,1.125,"1,2"\na,1,"1,2,3"\n', 2.125],
    ["k;v;w\na;1.125;192.168.100.200\na;1;24.12.2024\n", 2.125],
  ])("other columns of numbers show it (%#)", async (content, sum) => {
    expect(await sumOf(content)).toBe(sum);
  });

  test("other columns show it for coordinates", async () => {
    expect(await answer("closest", "x;y;price\n1.200;0;10,50\n950;0;3,20\n")).toMatchObject({ distance: 250 });
  });

  test("one odd cell does not overrule the other columns", async () => {
    const content = `k;v;w\n${"a;1.200;1,5\n".repeat(30)}a;2.5;1\n`;
    expect((await run(SUM, content)).failure).toMatch(/"2.5".*--decimal/);
  });

  test("another column does not overrule the delimiter", async () => {
    expect((await run(SUM, 'k,v,w\na,1.125,"3,4"\na,2,"5,6"\n')).failure).toMatch(/"3,4".*--decimal/);
  });
});

describe("amounts", () => {
  test.each([
    [1200, ["$1,200.00", "1.200,00 €", "$1,200", "USD 1200", "1 200 kr.", "R$ 1.200,00", "CHF 1'200.–", "$1200 CAD"]],
    [-50, ["(50)", "($50.00)", "$ (50)", "(50 €)", "-$50", "$-50", "−50 zł", "50-", "50,00- EUR", "'-£50"]],
    [0.12, ["12%", "12 %", "12,0 %", "%12", "$.12"]],
    [-0.011, ["-1.1%", "(1,1%)"]],
    [0, ["$ -", "- €"]],
  ])("%d may be written as %j", async (value, cells) => {
    for (const cell of cells) {
      const { output, notes } = await run(`${SUM} --json`, table([cell]));
      expect([cell, JSON.parse(output)[0].v_sum]).toEqual([cell, value]);
      expect(notes).toContain("is read");
    }
  });

  test("money that Intl writes adds up exactly", async () => {
    const locales = fc.constantFrom("en-US", "en-IN", "de-DE", "de-CH", "fr-FR", "nl-NL", "sv-SE", "pt-BR", "pl-PL");
    const formats = fc.record({
      currency: fc.constantFrom("USD", "EUR", "GBP", "SEK", "BRL"),
      currencyDisplay: fc.constantFrom("narrowSymbol", "code", "symbol"),
      currencySign: fc.constantFrom("standard", "accounting"),
    });
    const amounts = fc.array(fc.integer({ min: -1e9, max: 1e9 }), { minLength: 1 });
    const property = fc.asyncProperty(locales, formats, amounts, async (locale, options, cents) => {
      const { format } = new Intl.NumberFormat(locale, { style: "currency", ...options });
      const cells = cents.map((value) => format(value / 100));
      expect(await sumOf(table(cells))).toBe(cents.reduce((sum, value) => sum + value) / 100);
    });
    await fc.assert(property, { seed: 1, numRuns: 150 });
  });

  test("a percentage in doubt is corrected exactly", async () => {
    expect(await sumOf(table(["1,234%", "0.5%"]))).toBe(12.345);
  });

  test("a sign and its code are one currency, and each column has its own", async () => {
    const [row] = await answer("group --by k --sum v,w", "k,v,w\na,€5,$1\na,6 EUR,2\n");
    expect(row).toMatchObject({ v_sum: 11, w_sum: 3 });
  });

  test("coordinates may be amounts", async () => {
    expect(await answer("closest --columns u,v", "u,v\n$1,100%\n($2),500%\n")).toMatchObject({ distance: 5 });
  });

  test.each([
    [["$5", "5 €"], /two currencies.*"\$5".*"5 €"/],
    [["5 USD", "CAD 5"], /two currencies/],
    [["$5", "5%"], /money and percentages/],
    [["1.200 €", "950 €"], /fraction or thousands/],
  ])("%j is refused, even with --skip-invalid", async (cells, message) => {
    expect((await run(`${SUM} --skip-invalid`, table(cells))).failure).toMatch(message);
  });

  test.each(["12 kg", "$1.2M", "5 M€", "5 k$", "(-5)", "(5", "5$5", "1-2", "$5%", "5 ABC", "-"])(
    "%s is no amount, and the advice is not to skip it",
    async (cell) => {
      const { failure } = await run(SUM, table(["1", cell]));
      expect(failure).toContain("is not a finite number");
      expect(failure).not.toContain("--skip-invalid");
    },
  );

  test("a cell with the other mark than --decimal is told so", async () => {
    expect((await run(`${SUM} --decimal point`, table(["1,200", "1,5"]))).failure).toMatch(/"1,5".*--decimal gives/);
  });
});
