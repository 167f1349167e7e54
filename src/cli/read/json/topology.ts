// TopoJSON and its like store coordinates as steps on a grid, which a "transform" maps to the true ones.

import { isFields, numberOf } from "../../cells";

/** A true coordinate is the stored one times `scale`, plus `translate`. */
export interface Transform {
  readonly scale: number[];
  readonly translate: number[];
}

/** Whether a path leads to the geometries of a TopoJSON layer. */
export function isLayer(path: readonly string[]): boolean {
  return path.length === 3 && path[0] === "objects" && path[2] === "geometries";
}

/** The transform of a document, if it has one. */
export function transformOf(document: unknown): Transform | undefined {
  const { scale, translate } = Object(Object(document).transform);
  return Array.isArray(scale) && Array.isArray(translate)
    ? { scale: scale.map(Number), translate: translate.map(Number) }
    : undefined;
}

/** Puts the true coordinates in place of the stored ones. An altitude is stored as it is. */
export function applyTransform(geometry: unknown, transform: Transform): void {
  if (!isFields(geometry)) return;
  const { type, coordinates, geometries } = geometry;
  if (Array.isArray(geometries)) for (const part of geometries) applyTransform(part, transform);
  if (!Array.isArray(coordinates)) return;
  for (const position of type === "MultiPoint" ? coordinates : [coordinates]) {
    for (const axis of [0, 1]) {
      const stored = numberOf(position?.[axis]);
      if (!Number.isNaN(stored)) position[axis] = stored * transform.scale[axis] + transform.translate[axis];
    }
  }
}
