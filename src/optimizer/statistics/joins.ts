/** How many rows a join gives. */
import type { JoinType } from "../../plans/join.js";
import type { ColumnProfile } from "./columns.js";
import { domainByLookup } from "./lookups.js";

export interface KeyProfile {
  readonly left: ColumnProfile | undefined;
  readonly right: ColumnProfile | undefined;
}

/** The share of all pairs of rows that have equal keys. */
export function keySelectivity(keys: readonly KeyProfile[], leftRows: number, rightRows: number): number {
  const domains = keys.map((key) => domainOf(key, leftRows, rightRows));
  const independent = domains.reduce((product, domain) => product * domain, 1);
  if (keys.length < 2) return 1 / independent;

  // Several columns of one table against several of another are likely a composite key of the smaller.
  const [{ left, right }] = keys;
  const spansTwoTables = keys.every(
    (key) => key.left?.table === left?.table && key.right?.table === right?.table,
  );
  if (left === undefined || right === undefined || !spansTwoTables) return 1 / independent;
  return 1 / Math.max(...domains, Math.min(independent, left.tableRows, right.tableRows));
}

/** How many values the two sides draw from. Without counts, the smaller table is taken to hold each once. */
function domainOf({ left, right }: KeyProfile, leftRows: number, rightRows: number): number {
  if (left?.distinct !== undefined && right?.distinct !== undefined) {
    return (
      domainByLookup(left, right) ?? domainByLookup(right, left) ?? Math.max(left.distinct, right.distinct)
    );
  }
  const smallerTable = Math.min(left?.tableRows ?? leftRows, right?.tableRows ?? rightRows);
  return Math.max(1, left?.distinct ?? right?.distinct ?? smallerTable);
}

/** Even where every row seems to have a match, an anti join was written to find some that have none. */
const MIN_UNMATCHED = 0.2;

export function joinRows(type: JoinType, leftRows: number, rightRows: number, selectivity: number): number {
  const pairs = leftRows * rightRows * selectivity;
  const matched = Math.min(leftRows, pairs);
  switch (type) {
    case "inner":
      return pairs;
    case "left":
      return Math.max(pairs, leftRows);
    case "right":
      return Math.max(pairs, rightRows);
    case "full":
      return Math.max(pairs, leftRows, rightRows);
    case "semi":
      return matched;
    case "anti":
      return Math.max(leftRows - matched, leftRows * MIN_UNMATCHED);
    case "mark":
    case "single":
      return leftRows;
  }
}
