import KDBush from "kdbush";
import { buildTree } from "./kdbush.js";

export function sendIndex({ data, rows }) {
  return () => {
    const built = buildTree(data, rows).data;
    return KDBush.from(structuredClone(built, { transfer: [built] }));
  };
}
