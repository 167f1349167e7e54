/** The most keys in a map: 2^26. Twice as many entries, the room that deletions need, still fit in scratch memory. */
export const MAX_SIZE = 67_108_864;
