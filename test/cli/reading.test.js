import fc from "fast-check";
import { expect, test } from "vitest";
import { parseNumber, parsePlain } from "../../src/cli/numbers";
import { decode } from "../../src/cli/read/decode";
import { splitAll } from "../../src/cli/read/csv/split";

async function* inPieces(whole, size) {
  for (let at = 0; at < whole.length; at += size) yield whole.slice(at, at + size);
}

test("decimals are rounded as Number rounds them", () => {
  const digits = fc.string({ unit: fc.constantFrom(..."0123456789"), minLength: 1, maxLength: 12 });
  fc.assert(
    fc.property(fc.constantFrom("", "-"), digits, digits, fc.constantFrom(".", ","), (sign, whole, part, mark) => {
      const [text, value] = [sign + whole + mark + part, Number(`${sign}${whole}.${part}`)];
      expect([parsePlain(text, mark), parseNumber(text, mark)]).toEqual([value, value]);
    }),
    { seed: 1, numRuns: 3000 },
  );
});

test.each(["", " ", "-", ".", "e5", "0b1", "1 2", "1.2.3", "12,34.5", "Infinity", "1_0"])("%j is no number", (text) => {
  expect([parsePlain(text, "."), parseNumber(text, "."), parseNumber(text, ",")]).toEqual([NaN, NaN, NaN]);
});

test.each(["utf8", "utf16le"])("%s is decoded alike wherever its bytes are cut", async (encoding) => {
  const text = `${"é😀,1\r\nb\rc\r\r\n".repeat(200)}${"€\ufeff".repeat(1000)}`;
  for (const size of [1, 2, 3, 7, 1500]) {
    let decoded = "";
    for await (const piece of decode(inPieces(Buffer.from(text, encoding), size))) decoded += piece;
    expect(decoded).toBe(text);
  }
});

test("rows and their lines do not depend on where the text is cut", async () => {
  const cell = fc.string({ unit: fc.constantFrom(...'a ,"\n', "\r\n", "\ra"), maxLength: 5 });
  const table = fc.array(fc.array(cell, { minLength: 1, maxLength: 3 }), { minLength: 1 });
  await fc.assert(
    fc.asyncProperty(table, fc.integer({ min: 1, max: 30 }), fc.constantFrom("", " "), async (rows, size, padding) => {
      const texts = rows.map((cells) => cells.map((text) => `${padding}"${text.replaceAll('"', '""')}"`).join(","));
      const lines = texts.map((_, row) => [...texts.slice(0, row), ""].join("\n").split(/\r\n?|\n/).length);
      const read = { rows: [], lines: [] };
      for await (const batch of splitAll(decode(inPieces(Buffer.from(texts.join("\r\n")), size)), ",")) {
        read.rows.push(...batch.rows);
        read.lines.push(...batch.lines);
      }
      expect(read).toEqual({ rows, lines });
    }),
    { seed: 1, numRuns: 500 },
  );
});
