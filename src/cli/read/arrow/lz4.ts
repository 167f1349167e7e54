// The LZ4 frame format, in which pandas packs Feather files. A block may copy from those before it, which the block
// decoders of the Parquet libraries do not allow.

import { ensure } from "../columnar";

const MAGIC = 0x184d2204;
const [HAS_BLOCK_CHECKSUMS, HAS_CONTENT_SIZE] = [0x10, 0x08];
const IS_STORED = 2 ** 31;
const MIN_MATCH = 4;

/** Unpacks a frame that must hold just `length` bytes. */
export function unpackLz4Frame(frame: Uint8Array, length: number): Uint8Array {
  const view = new DataView(frame.buffer, frame.byteOffset, frame.length);
  ensure(view.getUint32(0, true) === MAGIC, "an LZ4 frame is missing");
  const flags = frame[4];
  const output = new Uint8Array(length);
  let at = flags & HAS_CONTENT_SIZE ? 15 : 7;
  let filled = 0;
  for (let head; (head = view.getUint32(at, true)) !== 0;) {
    const block = frame.subarray(at + 4, (at += 4 + (head % IS_STORED)));
    if (head < IS_STORED) filled = unpackBlock(block, output, filled);
    else {
      output.set(block, filled);
      filled += block.length;
    }
    if (flags & HAS_BLOCK_CHECKSUMS) at += 4;
  }
  ensure(filled === length, "an LZ4 frame has the wrong length");
  return output;
}

/** A block alternates literal bytes with copies of earlier output. Returns where the output now ends. */
function unpackBlock(block: Uint8Array, output: Uint8Array, start: number): number {
  let [at, filled] = [0, start];
  const readLength = (nibble: number) => {
    let length = nibble;
    for (let more = nibble === 15; more; more = block[at++] === 255) length += block[at];
    ensure(filled + length <= output.length, "an LZ4 block is too long");
    return length;
  };
  while (at < block.length) {
    const token = block[at++];
    for (let left = readLength(token >> 4); left > 0; left--) output[filled++] = block[at++];
    if (at === block.length) break;
    const distance = block[at++] | (block[at++] << 8);
    ensure(distance > 0 && distance <= filled, "an LZ4 block copies from nowhere");
    for (const end = filled + readLength(token & 15) + MIN_MATCH; filled < end; filled++) {
      output[filled] = output[filled - distance];
    }
  }
  return filled;
}
