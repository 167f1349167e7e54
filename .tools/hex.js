// The one file of this folder that ships. Wasm is inlined as hexadecimal, which is longer than base64 but a fifth smaller
// once gzipped: equal runs of bytes stay equal runs of text, wherever they start.

/** Decodes lower-case hexadecimal. */
export function fromHex(text) {
  // The loop below runs before the engine has optimized it, and costs a first call milliseconds.
  if (Uint8Array.fromHex) return Uint8Array.fromHex(text);
  if (globalThis.Buffer?.from) return globalThis.Buffer.from(text, "hex");

  const values = new Uint8Array(128);
  for (let value = 0; value < 16; value++) values[value.toString(16).charCodeAt(0)] = value;

  const bytes = new Uint8Array(text.length / 2);
  for (let at = 0; at < bytes.length; at++) {
    bytes[at] = (values[text.charCodeAt(2 * at)] << 4) | values[text.charCodeAt(2 * at + 1)];
  }
  return bytes;
}
