// The forms that only points have: GeoJSON, objects with x and y, and rows that may carry an altitude.

import { describe, rangeError, typeError } from "../errors";
import { isArrowVector } from "./arrow";
import { gatherColumns, type Convertible } from "./conversion";
import { fromRecords, listNames, recordAt } from "./records";
import { isList } from "./table";

/** A point as three.js and many others hold it. */
export interface Vector {
  readonly x: number | bigint;
  readonly y: number | bigint;
  readonly z?: number | bigint;
}

/** A Point, or a Feature whose geometry is one. That is checked when it is read, as files rarely have a narrow type. */
export type GeoPoint =
  | { readonly type: string; readonly coordinates: readonly number[] }
  | { readonly type: string; readonly geometry: object | null };

export interface FeatureCollection<Feature = GeoPoint> {
  readonly type: string;
  readonly features: readonly Feature[];
}

/** The features or geometries of GeoJSON, or undefined for other input. */
export function featuresOf(input: unknown): readonly unknown[] | undefined {
  const { type, features } = Object(input) as Partial<FeatureCollection>;
  if (type === "FeatureCollection" && Array.isArray(features) && !isList(input)) return features;
  const list = Array.isArray(input) ? input : [input];
  if (isList(list[0])) return undefined;
  const first = Object(list[0]);
  const isGeometry = typeof first.type === "string" && Array.isArray(first.coordinates);
  return isGeometry || (first.type === "Feature" && "geometry" in first) ? list : undefined;
}

/** Recognizes the forms of this file. One object stands for a list of one. */
export function fromPositions(
  input: unknown,
  dimensions: number | undefined,
  name: string,
  isGlobe: boolean,
): Convertible | undefined {
  const features = featuresOf(input);
  if (features) return fromGeoJson(features, isGlobe ? 2 : (dimensions ?? 2), name);
  const list = Array.isArray(input) ? input : [input];
  const [first] = list;
  if (isList(first)) {
    const mayHaveAltitudes = isGlobe && list === input && isPosition(first) && (dimensions ?? 2) <= 3;
    return mayHaveAltitudes && dimensions !== 1 ? fromAltitudeRows(list, name) : undefined;
  }
  if (typeof first !== "object" || first === null) return undefined;
  if ("x" in first && "y" in first) return fromVectors(list, dimensions, name);
  if (list !== input || Object.prototype.toString.call(first) !== "[object Object]" || isArrowVector(first))
    return undefined;
  throw typeError(
    "ERR_INPUT_TYPE",
    `${name} holds objects with no x and y. Pass { fields: [...] } with the names of the coordinates. Row 0 has ${listNames(Object.keys(first))}.`,
  );
}

/** Whether a row is a longitude and a latitude, with or without an altitude. */
function isPosition({ length }: ArrayLike<unknown>): boolean {
  return length === 2 || length === 3;
}

function fromGeoJson(features: readonly unknown[], dimensions: number, name: string): Convertible {
  return gatherColumns(features.length, dimensions, (row, axis) => {
    const item = recordAt(features, row, name);
    const geometry = (item.type === "Feature" ? item.geometry : item) as Record<string, unknown> | null | undefined;
    if (geometry?.type !== "Point") {
      const found = geometry ? `the geometry ${describe(geometry.type)}` : "no geometry";
      throw typeError(
        "ERR_INPUT_TYPE",
        `Row ${row} of ${name} has ${found}, and only a Point is read. Drop the row, or pass its centroid.`,
      );
    }
    const { coordinates } = geometry;
    if (isList(coordinates) && coordinates.length >= dimensions) return coordinates[axis];
    throw rangeError(
      "ERR_INPUT_SHAPE",
      `Row ${row} of ${name} has fewer than ${dimensions} coordinates. Drop the row.`,
    );
  });
}

function fromVectors(vectors: readonly unknown[], dimensions: number | undefined, name: string): Convertible {
  const { z, w } = vectors[0] as Record<string, unknown>;
  const axes = z === undefined ? ["x", "y"] : ["x", "y", "z"];
  const refuse = (fault: string): never => {
    throw rangeError("ERR_INPUT_SHAPE", `${fault}. Name the coordinates, as in { fields: ["x", "y"] }.`);
  };
  if (z !== undefined && w !== undefined) refuse(`Row 0 of ${name} has a w, which may or may not be a coordinate`);
  if ((dimensions ?? axes.length) !== axes.length) {
    refuse(`${name} has ${axes.join(", ")}, but ${dimensions} dimensions are expected`);
  }
  const vectorsOnly = fromRecords(vectors, axes, name);
  if (z !== undefined) return vectorsOnly;
  return {
    ...vectorsOnly,
    convert() {
      const { result, fill } = vectorsOnly.convert();
      const fillFlat = (start: number, end: number): void => {
        fill!(start, end);
        for (let row = start; row < end; row++) {
          if ((vectors[row] as Vector).z !== undefined) refuse(`Row ${row} of ${name} has a z, but row 0 has none`);
        }
      };
      return { result, fill: fillFlat };
    },
  };
}

function fromAltitudeRows(rows: readonly unknown[], name: string): Convertible {
  return gatherColumns(rows.length, 2, (row, axis) => {
    const values = rows[row];
    if (!isList(values)) {
      throw typeError(
        "ERR_INPUT_TYPE",
        `Row ${row} of ${name} must be an array, as row 0 is, not ${describe(values)}.`,
      );
    }
    if (isPosition(values)) return values[axis];
    throw rangeError(
      "ERR_INPUT_SHAPE",
      `Row ${row} of ${name} has ${values.length} values. Haversine takes [longitude, latitude], and perhaps an altitude.`,
    );
  });
}
