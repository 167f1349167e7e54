// GeoJSON, with one feature a line.

import { Failure } from "../failure";
import { addLoss } from "../losses";
import { isFields, type Fields } from "../cells";
import { crsOf, Extent } from "../read/json/geo";
import { memberNamesOf } from "../read/json/tokens";
import { toVerbatim } from "../read/json/values";
import { asJsonSheet } from "../read/json/records";
import type { Row } from "../read/sheet";
import { crsMember, geometrySpeller, warnOfLostCrs } from "./geojson-geometry";
import { listText, member, objectSpeller, addLayoutLoss, type RowSpeller } from "./json";
import type { Table } from "./table";

/** Whether the rows are whole features, which stay features in any kind of JSON. */
export function hasFeatures({ source }: Table): boolean {
  return source?.format === "GeoJSON";
}

/** A FeatureCollection. It keeps the members of the input's own, such as its name and its "crs". */
export function geoJsonText(table: Table): AsyncGenerator<string> {
  const own = hasFeatures(table) ? table.source!.collection?.() : undefined;
  addLayoutLoss(table, "a FeatureCollection");
  const isKept = own?.type === "FeatureCollection";
  if (table.source?.collection?.() && !isKept) addLoss("changes the object around the features");
  const collection: Fields = own ?? crsMember(table);
  const kept = memberNamesOf(collection).filter((key) => key !== "type" && key !== "features");
  const members = kept.map((key) => `${member(key, toVerbatim(collection[key]))},`).join("");
  const batches = collection.bbox ? watchExtent(table) : table.batches;
  return listText(batches, spellerOf(table), `{"type":"FeatureCollection",${members}"features":[`, "]}");
}

/** Spells a row as a feature that stands alone, with no collection to name its reference system. */
export function featureSpeller(table: Table): RowSpeller {
  const crs = crsOf(table.source?.collection?.(), undefined);
  if (crs) warnOfLostCrs([crs]);
  return spellerOf(table);
}

/** Passes on whole features, and adds a loss if those that are gone had a part in the collection's bounding box. */
async function* watchExtent({ batches, source }: Table): AsyncGenerator<Row[]> {
  const extent = new Extent();
  for await (const rows of batches) {
    for (const { record } of rows) extent.add(record);
    yield rows;
  }
  if (!extent.equals(asJsonSheet(source)!.extent)) addLoss('has a "bbox" that is now wider than its features');
}

/** Spells a row as a feature, with its cells as the properties. */
function spellerOf(table: Table): RowSpeller {
  const spellProperties = objectSpeller(table);
  if (hasFeatures(table)) {
    return (row) => {
      const feature = toFeature(row.record);
      const properties = spellProperties(row, isFields(feature.properties) ? feature.properties : {});
      // With nothing to add, properties that were null or missing stay so.
      const keys = new Set(properties === "{}" ? memberNamesOf(feature) : [...memberNamesOf(feature), "properties"]);
      const spell = (key: string) =>
        key === "properties" && properties !== "{}" ? properties : toVerbatim(feature[key]);
      return `{${[...keys].map((key) => member(key, spell(key))).join(",")}}`;
    };
  }
  const spellGeometry = geometrySpeller(table);
  return (row) => {
    const properties = spellProperties(row, isFields(row.record) ? row.record : undefined);
    return `{"type":"Feature","geometry":${spellGeometry(row)},"properties":${properties}}`;
  };
}

/** A feature as it is, or one around a bare geometry. TopoJSON has the id and the properties in the geometry. */
function toFeature(record: unknown): Fields {
  if (isFields(record) && record.type === "Feature") return record;
  addLoss("has features in place of bare geometries");
  if (!isFields(record)) return { type: "Feature", geometry: record, properties: null };
  if ("arcs" in record) {
    throw new Failure("The lines and polygons of TopoJSON cannot be written as features. Save the layer as GeoJSON.");
  }
  const { id, properties = null, ...geometry } = record;
  return { type: "Feature", ...(id !== undefined && { id }), geometry: geometry.type ? geometry : null, properties };
}
