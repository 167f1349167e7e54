// Markers for a web map. At each zoom, places that would overlap on the screen are drawn as one marker with a count.
import { cluster, PointIndex } from "semisort";

/** At zoom 0 the world is one tile, this many pixels wide. Each zoom doubles that. */
const TILE_PIXELS = 512;

// The Web Mercator projection takes the world to the unit square, with the north at y = 0.
const RADIANS = Math.PI / 180;
const xOf = (longitude) => longitude / 360 + 0.5;
const longitudeOf = (x) => (x - 0.5) * 360;
const latitudeOf = (y) => Math.atan(Math.sinh((0.5 - y) * 2 * Math.PI)) / RADIANS;

function yOf(latitude) {
  const y = 0.5 - Math.atanh(Math.sin(latitude * RADIANS)) / (2 * Math.PI);
  return Math.min(Math.max(y, 0), 1);
}

export class Markers {
  /** For each zoom, the markers' `points`, their `sizes`, the row of one place in each, and an `index` of them. */
  #levels = [];

  /** `places` is `[longitude0, latitude0, longitude1, ...]`. Markers within `pixels` of each other are merged. */
  constructor(places, { pixels = 40, maxZoom = 16 } = {}) {
    let level = project(places);
    this.#levels[maxZoom + 1] = level;
    // Each zoom merges the markers of the next closer one, so zooming in only ever splits a marker.
    for (let zoom = maxZoom; zoom >= 0; zoom--) {
      level = merge(level, pixels / (TILE_PIXELS * 2 ** zoom));
      this.#levels[zoom] = level;
    }
  }

  /** The markers in a viewport, whose west is past its east if it crosses the antimeridian. */
  within([west, south, east, north], zoom) {
    const level = this.#levels[Math.min(Math.max(Math.floor(zoom), 0), this.#levels.length - 1)];
    const { points, sizes, rows, index } = level;
    return spansOf(west, east).flatMap(([left, right]) =>
      Array.from(index.range([left, yOf(north)], [right, yOf(south)]), (marker) => ({
        longitude: longitudeOf(points[2 * marker]),
        latitude: latitudeOf(points[2 * marker + 1]),
        size: sizes[marker],
        row: rows[marker],
      })),
    );
  }
}

/** One marker for each place. */
function project(places) {
  const points = new Float64Array(places.length);
  const rows = new Uint32Array(places.length / 2);
  for (let row = 0; row < rows.length; row++) {
    points[2 * row] = xOf(places[2 * row]);
    points[2 * row + 1] = yOf(places[2 * row + 1]);
    rows[row] = row;
  }
  return { points, sizes: new Uint32Array(rows.length).fill(1), rows, index: PointIndex.build(points) };
}

/** Merges the markers around each leader into one, at the mean of their places. */
function merge(level, radius) {
  // Chains would join a whole coast into one marker. A leader takes only what is within the radius of itself.
  const { codes, first, count } = cluster(level.points, radius, { link: "leader" });
  const points = new Float64Array(2 * count);
  const sizes = new Uint32Array(count);
  const rows = new Uint32Array(count);
  for (let old = 0; old < codes.length; old++) {
    const marker = codes[old];
    const size = level.sizes[old];
    points[2 * marker] += size * level.points[2 * old];
    points[2 * marker + 1] += size * level.points[2 * old + 1];
    sizes[marker] += size;
  }
  for (let marker = 0; marker < count; marker++) {
    points[2 * marker] /= sizes[marker];
    points[2 * marker + 1] /= sizes[marker];
    rows[marker] = level.rows[first[marker]];
  }
  return { points, sizes, rows, index: PointIndex.build(points) };
}

/** The one or two stretches of x that a viewport covers. A map that is dragged around the world gives any longitudes. */
function spansOf(west, east) {
  if (east - west >= 360) return [[0, 1]];
  const [left, right] = [xOf(west), xOf(east)].map((x) => (x === 1 ? x : x - Math.floor(x)));
  if (left <= right) return [[left, right]];
  return [
    [left, 1],
    [0, right],
  ];
}
