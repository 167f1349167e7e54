// What a result lacks or changes, compared with its input. Readers, commands and writers report it here as they meet it,
// and `write/backup.ts` decides from this list whether an input that is replaced must be kept.

const losses = new Set<string>();

/** Adds one difference, as a clause that can follow "the new file": "lacks the title on line 1". */
export function addLoss(clause: string): void {
  losses.add(clause);
}

/** The differences since the last call, each once, in the order in which they were met. */
export function takeLosses(): string[] {
  const taken = [...losses];
  losses.clear();
  return taken;
}
