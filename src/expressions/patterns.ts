/**
 * What a tree holds, a bit for each kind of node. Each expression and each plan gets the bits of its children when
 * it is made, so a check or a rule passes over a tree that has nothing for it without walking it.
 */
export enum Pattern {
  None = 0,
  Any = -1,

  /** Anything that cannot be evaluated without a row. */
  NeedsRow = 1 << 0,
  /** A call with another value on every row. */
  Random = 1 << 1,
  /** A parameter, or a call with another value in every run. */
  VariesByRun = 1 << 2,
  /** A call that is bound again for each run. */
  Volatile = 1 << 3,
  UserFunction = 1 << 4,
  /** An operation on constants alone. */
  Foldable = 1 << 5,
  /** A call that Spark does not yet take for a constant when it checks arguments. */
  FoldsLate = 1 << 6,
  NullLiteral = 1 << 7,
  /** AND, OR, IN, or a call that gives a BOOLEAN. */
  Predicate = 1 << 8,
  Or = 1 << 9,
  /** CASE or `coalesce`. */
  Conditional = 1 << 10,
  Cast = 1 << 11,
  Rewritten = 1 << 12,
  Aggregate = 1 << 13,
  Grouping = 1 << 14,
  Window = 1 << 15,
  TimeWindow = 1 << 16,
  Generator = 1 << 17,
  LateralReference = 1 << 18,
  OuterReference = 1 << 19,
  /** What the subquery's own plan holds does not count. */
  Subquery = 1 << 20,

  Join = 1 << 21,
  OuterJoin = 1 << 22,
  LateralJoin = 1 << 23,
  SetOperation = 1 << 24,
  Limit = 1 << 25,
  Hint = 1 << 26,
  /** Every plan holds this. */
  Operator = 1 << 27,

  /** A scan of a common table, even inside a subquery. */
  CommonTable = 1 << 28,
  /** A subquery or a common table that holds something random. */
  RandomInput = 1 << 29,
}

/** The patterns that any of the trees holds. */
export function patternsOf(trees: readonly { readonly patterns: Pattern }[]): Pattern {
  let patterns = Pattern.None;
  for (let index = 0; index < trees.length; index++) patterns |= trees[index].patterns;
  return patterns;
}

/** The nodes of all the trees. */
export function sizeOfTrees(trees: readonly { readonly size: number }[]): number {
  let size = 0;
  for (let index = 0; index < trees.length; index++) size += trees[index].size;
  return size;
}
