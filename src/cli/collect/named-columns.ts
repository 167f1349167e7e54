import { findColumns, labelColumns, matchColumns } from "../columns";
import { Failure, quote } from "../failure";
import { isJson, type Sheet } from "../read/sheet";

/** Stands for the column of a JSON field that no record has had yet. Every row is empty there. */
const NOT_SEEN = -1;

/** The columns that a flag names. A JSON field may first appear in any record, so they are followed while rows are read. */
export class NamedColumns {
  private columns: number[];
  private namesSeen = 0;

  constructor(
    private readonly sheet: Sheet,
    readonly wanted: readonly string[],
    private readonly flag: string,
  ) {
    this.columns = isJson(sheet) ? wanted.map(() => NOT_SEEN) : findColumns(sheet.names, wanted, flag);
  }

  /** The column of each name, as far as the rows so far show. */
  current(): readonly number[] {
    const { names } = this.sheet;
    if (names.length === this.namesSeen) return this.columns;
    this.namesSeen = names.length;
    return (this.columns = this.wanted.map((name, part) => this.follow(name, this.columns[part])));
  }

  /** The column of each name, once all rows are read. */
  final(): readonly number[] {
    return findColumns(this.sheet.names, this.wanted, this.flag);
  }

  /** Refuses a new field that would displace one already in use. */
  private follow(name: string, known: number): number {
    const { names } = this.sheet;
    const [column = NOT_SEEN] = matchColumns(names, name);
    if (known === NOT_SEEN || known === column) return column;
    const rivals = labelColumns(names, [known, column]);
    throw new Failure(`Columns ${rivals} may each be ${quote(name)}. Give ${this.flag} a position.`);
  }
}
