// Opens an input: tells its format from its first bytes, and hands it to the reader of that format.

import { withoutNotes } from "../terminal";
import { checkSignature } from "./formats";
import { Input, type Content } from "./input";
import { openBinaryPly } from "./mesh/ply";
import type { Batch, HeaderTest, ReadOptions, Sheet } from "./sheet";
import { openText } from "./text";

/** An input whose start has been read. */
export interface Opened {
  readonly sheet: Sheet;
  /** Gives the rows once more, without notes. It needs `isReadTwice`, and that `sheet.batches` has ended. */
  readonly readAgain: () => AsyncGenerator<Batch>;
}

type Reader = (content: Content, options: ReadOptions, isHeader: HeaderTest) => Promise<Sheet>;

/**
 * How the formats that are not text start, with a character for each byte. A reader that needs a library is imported
 * when its format is met. One that seeks takes the path from `content.toFile()`.
 */
/* oxlint-disable no-control-regex */
const READERS: [start: RegExp, open: Reader][] = [
  [
    /^ply\s+((comment|obj_info).*\s+)*format\s+binary_(little|big)_endian/,
    (content) => openBinaryPly(content.stream()),
  ],
  [
    /^PK\x03\x04(?!.*opendocument\.).*(\.xml|xl\/|docProps\/|_rels\/)/s,
    async (content, ...rest) => (await import("./xlsx")).openXlsx(await content.toFile(), ...rest),
  ],
  [
    /^PAR1.{0,8}[\0\x15]|^PARE.*\0/s,
    async (content) => (await import("./parquet")).openParquet(await content.toFile()),
  ],
  [/^ARROW1\0|^\xff{4}...\0/s, async (content) => (await import("./arrow")).openArrow(await content.toFile())],
];
/* oxlint-enable no-control-regex */

/** Opens a file, or standard input for "-". */
export async function openInput(options: ReadOptions, isHeader: HeaderTest): Promise<Opened> {
  const input = new Input(options.file, options.isReadTwice ?? false);
  // The ending of a name such as "points.xyz.gz" still hints at the format.
  const named = { ...options, file: options.file.replace(/\.gz(ip)?$/i, "") };
  const open = async (isSecondReading: boolean) =>
    openSheet(await input.read(), { ...named, isSecondReading }, isHeader);

  async function* readAgain(): AsyncGenerator<Batch> {
    if (!options.isReadTwice) throw new Error("The input was opened for one reading.");
    input.checkUnchanged();
    try {
      const batches = (await withoutNotes(() => open(true))).batches[Symbol.asyncIterator]();
      const next = () => withoutNotes(() => batches.next());
      for (let step = await next(); !step.done; step = await next()) yield step.value;
    } finally {
      // If the second reading fails where the first did not, a changed file is the cause to report.
      input.checkUnchanged();
    }
  }
  return { sheet: await open(false), readAgain };
}

function openSheet(content: Content, options: ReadOptions, isHeader: HeaderTest): Promise<Sheet> {
  const start = content.start.toString("latin1");
  const reader = READERS.find(([signature]) => signature.test(start));
  if (reader) return reader[1](content, options, isHeader);
  checkSignature(content.start, options.file);
  return openText(content.stream(), options, isHeader);
}
