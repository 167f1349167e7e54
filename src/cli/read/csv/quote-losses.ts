// A copy quotes just the cells that need it. This adds a loss wherever that changes the meaning of the input.

import { addLoss } from "../../losses";
import { BLANKS, escapeForPattern, WHOLE_LINES, type Quoting } from "./split";

/** Without its quotes, databases and data frames take such a cell for a number, a boolean or a missing value. */
const TYPED_IF_BARE = /^"([+-]?[\d.,]+(e[+-]?\d+)?|true|false|n\/?a|nan|null|none|\\N|)"$/i;

/** Gives a function that looks at the text of some whole rows, which have `cellCount` cells in all. */
export function quoteWatcher(delimiter: string, quoting?: Quoting): (text: string, cellCount: number) => void {
  const ends = `\\r\\n${escapeForPattern(delimiter)}`;
  const quotedField = new RegExp(`"(?<![^${ends}]")[^"]*(?:""[^"]*)*"(?![^${ends}])`, "g");
  const isDialect = quoting === "none" || quoting === "backslash";
  // A copy also quotes cells with these separators. A program that takes each line as it stands would see the change.
  const separators = quoting === "none" || delimiter === WHOLE_LINES ? ",;\t".replace(delimiter, "") : "";
  const requoted = [...`"${separators}${quoting === "backslash" ? "\\" : ""}`];
  let [hasBareCell, hasQuotedValue] = [false, false];

  return (text, cellCount) => {
    if (delimiter === BLANKS) return;
    let quotedCount = 0;
    function drop(field: string): string {
      quotedCount++;
      hasQuotedValue ||= TYPED_IF_BARE.test(field) && !field.includes(delimiter);
      return "";
    }
    const bare = isDialect || !text.includes('"') ? text : text.replace(quotedField, drop);
    hasBareCell ||= quotedCount < cellCount;
    if (hasBareCell && hasQuotedValue) addLoss("lacks the quotes that mark a number or an empty cell as text");
    if (!requoted.some((character) => bare.includes(character))) return;
    addLoss(isDialect ? `has the usual quotes, not those of --quote ${quoting}` : "quotes some cells in another way");
  };
}
