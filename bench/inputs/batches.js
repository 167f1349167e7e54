/** A column as 100 batches, as an import would bring it. */
export function batchesOf(column) {
  const rows = Math.ceil(column.length / 100);
  return Array.from({ length: Math.ceil(column.length / rows) }, (_, k) => column.slice(k * rows, (k + 1) * rows));
}
