// What the calls on a text should answer, by scanning a string.

import { times } from "./random";

export const positionsOf = (text, pattern) =>
  times(text.length + 1, (at) => at).filter((at) => text.startsWith(pattern, at));

export function sharedLength(text, i, j) {
  let length = 0;
  while (i + length < text.length && text[i + length] === text[j + length]) length++;
  return length;
}

export const windowsOf = (text, length) =>
  times(Math.max(text.length - length + 1, 0), (at) => text.slice(at, at + length));
