// Makes workbooks from XML, for what the format allows and openpyxl never writes.

import { zipSync } from "fflate";

const MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"';
const RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const FIRST_CUSTOM_FORMAT = 164;

/** A workbook of one sheet, from the XML of its rows. */
export const build = (rows, options) => zip(partsOf(rows, options));

/** Its files by name. Style 1 has the first of `formats`, each of which is an id or a code. */
export function partsOf(rows, { strings = "", formats = [], merges = [], isFrom1904 = false } = {}) {
  const ids = formats.map((format, at) => (typeof format === "number" ? format : FIRST_CUSTOM_FORMAT + at));
  const codes = formats.map((code, at) =>
    code === ids[at] ? "" : `<numFmt numFmtId="${ids[at]}" formatCode="${code}"/>`,
  );
  const styles = [0, ...ids].map((id) => `<xf numFmtId="${id}"/>`);
  const ranges = merges.map((ref) => `<mergeCell ref="${ref}"/>`);
  return {
    "_rels/.rels": relate({ officeDocument: "xl/workbook.xml" }),
    "xl/_rels/workbook.xml.rels": relate({ worksheet: "a%20b.xml", sharedStrings: "texts.xml", styles: "looks.xml" }),
    "xl/workbook.xml": `<workbook ${MAIN} xmlns:r="${RELATIONSHIPS}"><workbookPr date1904="${isFrom1904}"/>
      <sheets><sheet name="Only" sheetId="1" r:id="worksheet"/></sheets></workbook>`,
    "xl/texts.xml": `<sst ${MAIN}>${strings}</sst>`,
    "xl/looks.xml": `<styleSheet ${MAIN}><numFmts>${codes.join("")}</numFmts>
      <cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs>${styles.join("")}</cellXfs></styleSheet>`,
    "xl/a b.xml": `<worksheet ${MAIN}><sheetData>${rows}</sheetData><mergeCells>${ranges.join("")}</mergeCells></worksheet>`,
  };
}

/** The XML of rows of values. A pair is a number and its style. */
export function gridXml(rows) {
  return rows.map((cells) => `<row>${cells.map(cellXml).join("")}</row>`).join("");
}

export function zip(parts, level = 6) {
  const files = Object.entries(parts).map(([name, content]) => [name, Buffer.from(content)]);
  return Buffer.from(zipSync(Object.fromEntries(files), { level }));
}

/** The archive with every size and offset of its directory moved into 64 bits. */
export function asZip64(archive) {
  const end = Buffer.from(archive.subarray(-22));
  const start = end.readUInt32LE(16);
  const wide = (...numbers) => Buffer.from(BigUint64Array.from(numbers, BigInt).buffer);
  const headers = [];
  for (let at = start; at < archive.length - end.length;) {
    const header = Buffer.from(archive.subarray(at, (at += 46 + archive.readUInt16LE(at + 28))));
    const field = Buffer.concat([Buffer.of(1, 0, 24, 0), wide(...[24, 20, 42].map((at) => header.readUInt32LE(at)))]);
    header.fill(0xff, 20, 28).fill(0xff, 42, 46).writeUInt16LE(field.length, 30);
    headers.push(header, field);
  }
  const [directory, count] = [Buffer.concat(headers), headers.length / 2];
  const record = [Buffer.from("PK\x06\x06"), wide(44), Buffer.alloc(12), wide(count, count, directory.length, start)];
  const locator = [Buffer.from("PK\x06\x07\0\0\0\0"), wide(start + directory.length), Buffer.of(1, 0, 0, 0)];
  return Buffer.concat([archive.subarray(0, start), directory, ...record, ...locator, end.fill(0xff, 8, 20)]);
}

function cellXml(cell) {
  if (cell === null) return "<c/>";
  if (Array.isArray(cell)) return `<c s="${cell[1]}"><v>${cell[0]}</v></c>`;
  if (typeof cell !== "string") return `<c t="${typeof cell === "number" ? "n" : "b"}"><v>${Number(cell)}</v></c>`;
  return `<c t="inlineStr"><is><t>${cell.replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</t></is></c>`;
}

function relate(targets) {
  const items = Object.entries(targets).map(
    ([type, target]) => `<Relationship Id="${type}" Type="${RELATIONSHIPS}/${type}" Target="${target}"/>`,
  );
  return `<Relationships>${items.join("")}</Relationships>`;
}
