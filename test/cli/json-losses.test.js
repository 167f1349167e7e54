// What whole rows of JSON lack or change, which decides whether an input that is replaced is kept.

import fc from "fast-check";
import { expect, test } from "vitest";
import { takeLosses } from "../../src/cli/losses";
import { WordRespeller } from "../../src/cli/read/json/words";
import { answer, run } from "./run.js";
import { written } from "./written.js";

const point = (x, id = 1) =>
  `{"type":"Feature","geometry":{"type":"Point","coordinates":[${x},1.0]},"properties":{"id":${id}}}`;
const collection = (features, members = "") => `{"type":"FeatureCollection",${members}"features":[${features}]}`;

/** The losses of `dedupe`, from a file to one with the same ending. */
async function lossesOf(ending, content, flags) {
  const { losses } = await written(flags ? `dedupe ${flags}` : "dedupe", { [`in.${ending}`]: content }, ending);
  return losses;
}

test.each([
  ["json", '[ {"b": 1.50, "7": "\\u00e9 NaN"},\r\n {"b": 1.50, "7": "é NaN"}, null, {"a": {"b": 1}, "b": "\\":"} ]'],
  ["json", '[["x","y"],[1,2],[1,2]]'],
  ["json", "[]"],
  ["jsonl", '{"a":"\\": -Infinity","b":[{"a":1}]}\r\n\r\n{"a":2}\n{"a":2}'],
  ["jsonl", '{"a":1}'],
  ["jsonl", '{\n"a":1\n}\n{\n"a":1\n}'],
  ["jsonl", `${point(1)}\n${point(1)}`],
  ["geojson", collection([point(1), point(2), point(1)], '"name":"n","bbox":[0,0,3,3],')],
  ["json", collection([point(1), point(1)])],
  ["geojson", collection([], '"name":"n",')],
])("a clean .%s file loses nothing: %s", async (ending, content) => {
  expect(await lossesOf(ending, content)).toEqual([]);
});

test.each([
  ["json", '{"orders":[{"id":1},{"id":1}],"customers":[{"name":"Ann"}]}', 'the member "customers"'],
  ["json", '{"a":{"rows":[{"id":1}],"next":2}}', 'the member "next"'],
  ["json", '{"rows":[{"id":1}]}', 'the object around "rows"'],
  ["json", '{"k1":{"id":1},"k2":{"id":1}}', 'label the rows, such as "k1"'],
  ["json", '{"id":{"5":1,"6":1},"b":{"5":1,"6":2}}', 'label the rows, such as "5"'],
  ["json", '{"id":[1,1],"b":[1,2]}', "a list for each column"],
  ["json", '{"id":[1,1],"unit":"m"}', 'the member "unit"'],
  ["json", '{"v":1,"table":{"id":[1,1]}}', 'the member "v"'],
  ["json", '{"name":"id","index":[4,5],"data":[1,1]}', "the labels of the rows"],
  ["json", '{"columns":["id"],"index":[4,5],"data":[[1],[1]]}', 'the members "columns", "index"'],
  ["json", '[{"id":1}] [{"id":2}]', "several JSON documents"],
  ["json", '[{"id":1,"a":{"b":1,"b":2}}]', "repeats"],
  ["jsonl", '{"id":1,"a":[{"b":1,"b" :2}]}', "repeats"],
  ["json", '[{"id":1,"a":NaN}]', "null in place of NaN"],
  ["jsonl", '{"id":1,"a":-Infinity}', "-1e999 in place of -Infinity"],
  ["json", '{"id":1}\n{"id":2}', "a JSON array in place of JSON Lines"],
  ["json", '{"id":1}', "a JSON array in place of one JSON object"],
  ["jsonl", '[{"id":1}]', "JSON Lines in place of a JSON array"],
  ["jsonl", '\x1e{"id":1}\n\x1e{"id":2}\n', "record separators"],
  ["json", '[["id"],[1,2]]', "the first array"],
  ["geojson", `[${point(1)}]`, "a FeatureCollection in place of a JSON array"],
  ["geojson", point(1), "a FeatureCollection in place of one JSON object"],
  ["geojson", `{"data":${collection([point(1)])}}`, 'the object around "data.features"'],
  ["geojson", collection([point(1)]) + collection([point(2)]), "several JSON documents"],
  ["geojson", collection(['{"type":"Point","coordinates":[1,2],"id":1}']), "bare geometries"],
  ["geojson", collection([point(1), point(2)], '"bbox":[1,1,2,1],'), '"bbox"'],
  ["geojson", '{"features":[{"id":1,"geometry":{"x":1,"y":2}}],"fields":[]}', "the object around the features"],
  ["json", '{"features":[{"id":1,"geometry":{"x":1,"y":2}}],"fields":[]}', "a JSON array in place of"],
  ["jsonl", collection([point(1)]), "JSON Lines in place of a FeatureCollection"],
  [
    "json",
    '{"type":"Topology","objects":{"a":{"geometries":[{"type":"Point","coordinates":[1,2],"id":1}]}}}',
    "TopoJSON",
  ],
])("the loss is recorded for .%s: %s", async (ending, content, loss) => {
  expect((await lossesOf(ending, content, "--by id")).join("; ")).toContain(loss);
});

const PYTHON_RECORDS = ['{"k": "NaN", "v": NaN}', '{"k": "NaN", "v": 2}', '{"k": NaN, "v": 3}', '{"k": null, "v": 4}'];

test.each([
  ["an array", `[${PYTHON_RECORDS}]`],
  ["lines", PYTHON_RECORDS.join("\n")],
  ["a wrapped list", `{"mean": NaN, "rows": [${PYTHON_RECORDS}]}`],
  ["columns", '{"k": ["NaN", "NaN", NaN, null], "v": [NaN, 2, 3, 4]}'],
])("Python's NaN is a missing value in %s", async (_, content) => {
  const groups = await answer("group --by k --sum v", content);
  expect(groups.map(({ key, v_sum }) => [key.k, v_sum])).toEqual([
    ["NaN", 2],
    [null, 7],
  ]);
});

test("Python's infinities stay infinite, and other words stay errors", async () => {
  expect(await answer("dedupe", '[{"a": Infinity}, {"a": -Infinity}, {"a": Infinity}]')).toEqual([
    { a: Infinity },
    { a: -Infinity },
  ]);
  for (const word of ["1Infinity", "NaN1", "Infinit", "Na", "-NaN"]) {
    expect((await run("dedupe", `[{"a": ${word}}]`)).failure).toMatch("not valid JSON");
  }
  expect((await run("dedupe", '{"a":1}\n{"a":2}\nNa')).failure).toMatch("line 3");
});

test("the words are respelled outside strings only, wherever the pieces end", async () => {
  const text = fc.array(fc.constantFrom("NaN", "-Infinity", '"', "\\", "I", "\n")).map((parts) => parts.join(""));
  const values = fc.array(fc.oneof(text, fc.constantFrom(NaN, Infinity, -Infinity, -1)));
  const check = async (items, size, gap) => {
    const json = `[${items.map((item) => (typeof item === "string" ? JSON.stringify(item) : item)).join(gap)}]`;
    let standard = "";
    for await (const piece of new WordRespeller().respellAll(json.match(new RegExp(`.{1,${size}}`, "gs"))))
      standard += piece;
    expect(JSON.parse(standard)).toEqual(items.map((item) => (Number.isNaN(item) ? null : item)));
  };
  await fc.assert(fc.asyncProperty(values, fc.integer({ min: 1, max: 30 }), fc.constantFrom(",", ",\n"), check), {
    seed: 4,
    numRuns: 300,
  });
  takeLosses();
});
