import fc from "fast-check";
import { expect, test } from "vitest";
import { fromHex } from "../../.tools/hex";

test("the decoder of inlined modules undoes Node's encoder", () => {
  const comesBack = (bytes) => {
    expect(fromHex(Buffer.from(bytes).toString("hex"))).toEqual(bytes);
  };
  fc.assert(fc.property(fc.uint8Array({ maxLength: 300, size: "max" }), comesBack), { seed: 1 });
});
