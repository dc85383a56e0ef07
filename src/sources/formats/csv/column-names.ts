import { findField } from "../vectors/adapt.js";
import type { SampleRow } from "./sample.js";

/** Words that name columns far more often than they are values. In a table of only text, little else tells. */
const USUAL_WORDS = new Set(
  `account address age amount author category city class code colour color column comment company country currency
  customer date department description email gender group id item key label language location month name note number
  owner phone price product quantity region role state status street tag text time title type unit url user value year
  adresse betrag datum land nummer ort stadt nom pays ville ciudad fecha nombre país cidade nome città naam`.split(
    /\s+/,
  ),
);

/** As `Name`, `order_id` and `firstName` are. */
export function isUsualName(cell: string): boolean {
  const words = cell
    .trim()
    .replace(/(?<=[a-z])(?=[A-Z])/g, " ")
    .toLowerCase()
    .split(/[ _]/);
  const last = words[words.length - 1];
  return words.length <= 3 && (USUAL_WORDS.has(last) || USUAL_WORDS.has(last.replace(/s$/, "")));
}

/** Spark's names for the cells of a header: `_c2` for an empty one, and a repeated one with its position. */
export function columnNames(cells: readonly string[], caseSensitive: boolean): string[] {
  const keyOf = (name: string): string => (caseSensitive ? name : name.toLowerCase());
  const trimmed = cells.map((cell) => cell.trim());
  const counts = new Map<string, number>();
  for (const name of trimmed) counts.set(keyOf(name), (counts.get(keyOf(name)) ?? 0) + 1);
  return trimmed.map((name, index) => {
    if (name !== "" && counts.get(keyOf(name)) === 1) return name;
    let unique = `${name || "_c"}${index}`;
    while (counts.has(keyOf(unique))) unique += "_";
    counts.set(keyOf(unique), 1);
    return unique;
  });
}

/** The columns of the schema, or of the files before this one. */
export class KnownColumns {
  private readonly fields: readonly { name: string }[];

  constructor(
    readonly names: readonly string[],
    readonly isDeclared: boolean,
    readonly caseSensitive: boolean,
  ) {
    this.fields = names.map((name) => ({ name }));
  }

  find(name: string): string | undefined {
    return this.names[findField(this.fields, name, this.caseSensitive)];
  }

  countIn(cells: readonly string[]): number {
    return cells.filter((cell) => this.find(cell.trim()) !== undefined).length;
  }

  /** Whether most of a row's cells are their names. */
  areNamedBy({ cells, filled }: SampleRow): boolean {
    return this.countIn(cells) > Math.min(Math.max(filled, cells.length - 1), this.names.length) / 2;
  }
}
