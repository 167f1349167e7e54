import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { fromHex } from "../../.tools/hex";

const encode = (bytes) => Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");

afterEach(() => vi.unstubAllGlobals());

test.each([
  ["with", Buffer],
  ["without", undefined],
])("inlined modules are decoded %s Node's Buffer", (_, buffer) => {
  vi.stubGlobal("Buffer", buffer);
  const comesBack = (bytes) => {
    expect([...fromHex(encode(bytes))]).toEqual([...bytes]);
  };
  fc.assert(fc.property(fc.uint8Array({ maxLength: 300, size: "max" }), comesBack), { seed: 1 });
});
