// Where the geometries of a result are: their reference system, and their way round the globe.

import { expect, test } from "vitest";
import { run } from "./run.js";
import { written } from "./written.js";

const named = (name) => ({ type: "name", properties: { name } });
const MERCATOR = named("urn:ogc:def:crs:EPSG::3857");
const features = (crs) =>
  [500000, 500003].map((x) => ({
    type: "Feature",
    geometry: { type: "Point", coordinates: [x, 7], crs },
    properties: { a: x, b: 0 },
  }));
const collection = (crs) => JSON.stringify({ type: "FeatureCollection", features: features(), crs });
const ewkt = (...srids) =>
  `id,geom\n${srids.map((srid, at) => `${at},SRID=${srid};POINT (${500000 + at} 7)`).join("\n")}`;

async function geoJson(line, ...contents) {
  const { text, notes } = await written(
    line,
    Object.fromEntries(contents.map((content, at) => [`in${at}`, content])),
    "geojson",
  );
  return { ...JSON.parse(text), notes };
}

test.each([
  ["a URN", collection(MERCATOR)],
  ["a short name", collection(named("epsg:3857"))],
  ["an address", collection(named("http://www.opengis.net/def/crs/EPSG/0/3857"))],
  ["a code", collection({ type: "EPSG", properties: { code: 3857 } })],
  [
    "each geometry",
    features(MERCATOR)
      .map((feature) => JSON.stringify(feature))
      .join("\n"),
  ],
  ["EWKT", ewkt(3857, 3857)],
])("a result keeps the system that the input gives in %s", async (_, content) => {
  for (const line of ["closest", "nearest", "pairs --radius 5", "cluster --radius 5"]) {
    expect((await geoJson(`${line} --metric euclidean`, content)).crs).toEqual(MERCATOR);
  }
});

test("whole rows keep the system too, or warn that they cannot", async () => {
  expect((await geoJson("dedupe", ewkt(3857, 3857))).crs).toEqual(MERCATOR);
  expect((await geoJson("dedupe", collection(MERCATOR))).crs).toEqual(MERCATOR);
  expect((await written("dedupe", { in: collection(MERCATOR) }, "jsonl")).notes).toMatch('are in "EPSG:3857"');
});

test.each([
  ["", collection(named("urn:ogc:def:crs:OGC:1.3:CRS84"))],
  ["", collection(null)],
  ["", ewkt(0, 0)],
  [" --columns a,b", collection(MERCATOR)],
])("no system is made up: %s %s", async (flags, content) => {
  const { crs, notes } = await geoJson(`closest --metric euclidean${flags}`, content);
  expect([crs, notes.includes("Warning")]).toEqual([undefined, false]);
});

test("a system without a code, or a mix of systems, gets a warning", async () => {
  for (const contents of [
    [collection(named("Site grid"))],
    [ewkt(3857, 27700)],
    [ewkt(3857, 3857), ewkt(27700, 27700)],
  ]) {
    const { crs, notes } = await geoJson("nearest --metric euclidean", ...contents);
    expect(crs).toBeUndefined();
    expect(notes).toMatch("will take them for WGS 84");
  }
  expect((await run("closest", ewkt(3857, 27700))).notes).toMatch(
    'some points are in "EPSG:3857" and some in "EPSG:27700"',
  );
});

test.each([
  ["179,10\n-177,14", "[[[179,10],[180,11]],[[-180,11],[-177,14]]]"],
  ["-177,14\n179,10", "[[[-177,14],[-180,11]],[[180,11],[179,10]]]"],
  ["180,1\n-179,2", "[[-180,1],[-179,2]]"],
  ["179,1\n-180,2", "[[179,1],[180,2]]"],
  ["180,1\n-180,2", "[[-180,1],[-180,2]]"],
  ["359,1\n1,2", "[[-1,1],[1,2]]"],
  ["-80,1\n80,2", "[[-80,1],[80,2]]"],
])("a line on the globe takes the short way round: %j", async (rows, coordinates) => {
  const { geometry } = (await geoJson("closest", `lon,lat\n${rows}`)).features[0];
  const type = coordinates.startsWith("[[[") ? "MultiLineString" : "LineString";
  expect(geometry).toEqual({ type, coordinates: JSON.parse(coordinates) });
});

test("a line on a plane is never cut", async () => {
  const { geometry } = (await geoJson("closest", "x,y\n179,1\n-179,2")).features[0];
  expect(JSON.stringify(geometry)).toBe('{"type":"LineString","coordinates":[[179,1],[-179,2]]}');
});
