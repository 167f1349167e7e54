import { readColumns } from "./duckdb.js";
import { testMatrix } from "./matrix.js";

testMatrix(async (paths) => {
  const files = [];
  for (const path of paths) files.push(await readColumns(path).catch(String));
  return files;
});
