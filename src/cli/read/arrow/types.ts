// Maps each Arrow type to its counterpart in Parquet, and its values to the cells of that counterpart.

import { DateUnit, Precision, TimeUnit, Type, type DataType, type Field } from "@uwdata/flechette";
import type { ConvertedType, LogicalType, ParquetType } from "hyparquet";
import { Failure, quote } from "../../failure";
import { narrow, Scalar } from "../../cells";
import { checkFieldNames, ensure } from "../columnar";
import { geoOfField } from "../geoparquet";
import { cellMaker, type ToCell } from "../parquet/types";
import type { ColumnType, TypeElement } from "../sheet";
import { spellDuration } from "../times";

/** What a field becomes. It has no type if Parquet has no counterpart for it. */
export interface Counterpart {
  readonly type?: ColumnType;
  readonly toCell: ToCell;
}

/** Parquet counts no whole seconds, so those become milliseconds. */
const UNITS = ["MILLIS", "MILLIS", "MICROS", "NANOS"] as const;
const DAY_MILLIS = 86_400_000;

const same: ToCell = (value) => value;

/** The counterpart of a field, whose `toCell` also takes null. */
export function counterpartOf({
  name,
  type: arrowType,
  metadata,
}: Pick<Field, "name" | "type"> & Partial<Field>): Counterpart {
  const { type, toCell } = counterpartOfType(arrowType, name, metadata ?? undefined);
  return {
    type: type && [{ ...type[0], name, repetition_type: "OPTIONAL", geo: geoOfField(metadata) }, ...type.slice(1)],
    toCell(value) {
      ensure(value !== undefined, "a value is missing");
      return value === null ? null : toCell(value);
    },
  };
}

function counterpartOfType(type: DataType, name: string, metadata?: Map<string, string>): Counterpart {
  const extension = metadata?.get("ARROW:extension:name");
  switch (type.typeId) {
    case Type.Null:
      return plain("INT32", { type: "NULL" });
    case Type.Bool:
      return plain("BOOLEAN");
    case Type.Int: {
      const { bitWidth, signed: isSigned } = type;
      const counterpart = plain(bitWidth === 64 ? "INT64" : "INT32", { type: "INTEGER", bitWidth, isSigned });
      return bitWidth === 64 ? { ...counterpart, toCell: narrow } : counterpart;
    }
    case Type.Float:
      if (type.precision === Precision.HALF) return { ...stored(fixed(2, { type: "FLOAT16" })), toCell: same };
      return plain(type.precision === Precision.SINGLE ? "FLOAT" : "DOUBLE");
    case Type.Utf8:
    case Type.LargeUtf8:
    case Type.Utf8View:
      return plain("BYTE_ARRAY", { type: "STRING" }, "UTF8");
    case Type.Binary:
    case Type.LargeBinary:
    case Type.BinaryView: {
      const geo = geoOfField(metadata);
      return geo ? stored({ type: "BYTE_ARRAY", geo }) : plain("BYTE_ARRAY");
    }
    case Type.FixedSizeBinary:
      return stored(fixed(type.stride, extension === "arrow.uuid" ? { type: "UUID" } : undefined));
    case Type.Decimal: {
      const { precision, scale } = type;
      const bytes = Math.ceil((precision * Math.log2(10) + 1) / 8);
      const element = fixed(bytes, { type: "DECIMAL", precision, scale });
      const counterpart = stored({ ...element, converted_type: "DECIMAL", precision, scale });
      return scale <= precision ? counterpart : { toCell: counterpart.toCell };
    }
    case Type.Date:
      return stored({ type: "INT32", logical_type: { type: "DATE" }, converted_type: "DATE" }, (millis) => {
        ensure(type.unit === DateUnit.DAY || millis % DAY_MILLIS === 0, "a date has a time of day");
        return Math.round(millis / DAY_MILLIS);
      });
    case Type.Time: {
      const logical_type = { type: "TIME", unit: UNITS[type.unit], isAdjustedToUTC: false } as const;
      const element = { type: type.bitWidth === 64 ? "INT64" : "INT32", logical_type } as const;
      return stored(element, type.unit === TimeUnit.SECOND ? (seconds) => seconds * 1000 : same);
    }
    case Type.Timestamp: {
      const logical_type = { type: "TIMESTAMP", unit: UNITS[type.unit], isAdjustedToUTC: !!type.timezone } as const;
      return stored(
        { type: "INT64", logical_type },
        type.unit === TimeUnit.SECOND ? (seconds) => seconds * 1000n : same,
      );
    }
    case Type.Duration: {
      const spell = (ticks: bigint) => spellDuration(ticks, 3 * type.unit);
      return { toCell: (ticks) => new Scalar(ticks, spell) };
    }
    case Type.Interval:
      return { toCell: (parts) => (typeof parts === "number" ? parts : Array.from(parts)) };
    case Type.Dictionary: {
      const values = counterpartOfType(type.dictionary, name, metadata);
      return values.type?.[0].converted_type === "UTF8"
        ? { ...values, type: [{ ...values.type[0], categories: [] }] }
        : values;
    }
    case Type.RunEndEncoded:
      return counterpartOfType(type.children[1].type, name, metadata);
    case Type.List:
    case Type.LargeList:
    case Type.ListView:
    case Type.LargeListView:
    case Type.FixedSizeList:
      return listOf(counterpartOf({ ...type.children[0], name: "element" }));
    case Type.Map: {
      const [key, value] = (type.children[0].type as { children: Field[] }).children;
      return mapOf(counterpartOf({ ...key, name: "key" }), counterpartOf({ ...value, name: "value" }));
    }
    case Type.Struct:
      return structOf(name, type.children);
    default:
      throw new Failure(`The Arrow field ${quote(name)} is a union, which cannot be read. Export it as one type.`);
  }
}

/** A leaf whose values flechette gives just as cells hold them. */
function plain(type: ParquetType, logical_type?: LogicalType, converted_type?: ConvertedType): Counterpart {
  return { type: [{ name: "", type, logical_type, converted_type }], toCell: same };
}

/** A leaf whose cells are made from the values that Parquet would store. */
function stored(unnamed: Omit<TypeElement, "name">, toStored = same): Counterpart {
  const element = { ...unnamed, name: "" };
  const toCell = cellMaker(element);
  return { type: [element], toCell: (value) => toCell(toStored(value)) };
}

function fixed(type_length: number, logical_type?: LogicalType) {
  return { type: "FIXED_LEN_BYTE_ARRAY", type_length, logical_type } as const;
}

function listOf(item: Counterpart): Counterpart {
  return {
    type: item.type && [...wrappers("LIST", "list", 1), ...item.type],
    toCell: (items) => Array.from(items, item.toCell),
  };
}

function mapOf(key: Counterpart, value: Counterpart): Counterpart {
  const keyType = key.type?.map((element, at) => (at ? element : { ...element, repetition_type: "REQUIRED" as const }));
  return {
    type: keyType && value.type && [...wrappers("MAP", "key_value", 2), ...keyType, ...value.type],
    toCell: (entries: unknown[][]) =>
      entries.map((pair) => ({ key: key.toCell(pair[0]), value: value.toCell(pair[1]) })),
  };
}

function wrappers(type: "LIST" | "MAP", name: string, num_children: number): ColumnType {
  return [
    { name: "", logical_type: { type }, converted_type: type, num_children: 1 },
    { name, repetition_type: "REPEATED", num_children },
  ];
}

function structOf(structName: string, fields: Field[]): Counterpart {
  const names = fields.map(({ name }) => name);
  checkFieldNames(structName, names);
  // flechette would make its value the prototype of the struct.
  if (names.includes("__proto__"))
    throw new Failure(`The struct ${quote(structName)} has a field named "__proto__". Rename it.`);
  const counterparts = fields.map(counterpartOf);
  const hasTypes = counterparts.length > 0 && counterparts.every(({ type }) => type);
  return {
    type: hasTypes
      ? [{ name: "", num_children: counterparts.length }, ...counterparts.flatMap(({ type }) => type!)]
      : undefined,
    toCell: (struct) => Object.fromEntries(fields.map(({ name }, at) => [name, counterparts[at].toCell(struct[name])])),
  };
}
