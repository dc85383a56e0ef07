import { DataFrameActions } from "./actions.js";
import { entriesOf, requireString, unexpectedArgument, viewName } from "./arguments.js";
import { Column, type ColumnList, columnList, parsedColumn, syntaxOfAll } from "./column.js";
import { Frame } from "./frame.js";
import { type Aggregates, GroupedData } from "./grouped-data.js";
import { DataFrameNaFunctions } from "./missing-values.js";
import type { ActionOptions } from "./output/options.js";
import { STAR } from "../sql/syntax-builders.js";
import {
  boundColumn,
  selected,
  withColumns,
  withColumnsRenamed,
  withNames,
  withoutColumns,
} from "./verbs/columns.js";
import { joined, requireSameSession, setOperation } from "./verbs/combine.js";
import { coalesced, repartitioned } from "./verbs/partitions.js";
import { limited, sampled, skipped, sorted, withoutDuplicates } from "./verbs/rows.js";
import { ALL_STATISTICS, BASIC_STATISTICS, summarized } from "./verbs/summary.js";
import { unionByName } from "./verbs/union-by-name.js";
import { unpivoted } from "./verbs/unpivot.js";

/** Spark's names for the kinds of join. */
export type JoinType =
  | "inner"
  | "cross"
  | "outer"
  | "full"
  | "left"
  | "right"
  | "semi"
  | "anti"
  | `${"full" | "left" | "right"}${"outer" | "_outer"}`
  | `${"left" | "left_"}${"semi" | "anti"}`;

type Names = readonly (string | readonly string[])[];

/**
 * A query, and the means to build on it and to run it. A transformation gives a new DataFrame and is analysed at
 * once, so a wrong name or type throws on the line that has it. Nothing runs until rows are asked for.
 */
export class DataFrame extends DataFrameActions {
  /** Fills, drops and replaces missing values. */
  get na(): DataFrameNaFunctions {
    return new DataFrameNaFunctions(this.frame, toDataFrame);
  }

  /** This DataFrame's own column, which stays distinct from one of the same name on the other side of a join. */
  col(name: string): Column {
    return boundColumn(this.frame, name);
  }

  /** Computes the given columns. */
  select(...columns: ColumnList): DataFrame {
    return toDataFrame(selected(this.frame, columns));
  }

  /** Computes SQL expressions: `selectExpr("id", "flags & 7 AS kind")`. */
  selectExpr(...expressions: Names): DataFrame {
    return this.select(expressions.flat().map(parsedColumn));
  }

  /** Adds a column, or replaces the one of that name. */
  withColumn(name: string, column: Column): DataFrame {
    return toDataFrame(withColumns(this.frame, [[name, column]]));
  }

  /** Adds or replaces several columns at once. */
  withColumns(columns: Readonly<Record<string, Column>>): DataFrame {
    return toDataFrame(withColumns(this.frame, entriesOf(columns)));
  }

  /** Renames a column, if there is one of that name. */
  withColumnRenamed(name: string, newName: string): DataFrame {
    return toDataFrame(withColumnsRenamed(this.frame, [[name, newName]]));
  }

  /** Renames several columns, one after another. */
  withColumnsRenamed(newNames: Readonly<Record<string, string>>): DataFrame {
    return toDataFrame(withColumnsRenamed(this.frame, entriesOf(newNames)));
  }

  /** Renames all the columns, by position. */
  toDF(...names: Names): DataFrame {
    return names.length === 0 ? this : toDataFrame(withNames(this.frame, names.flat()));
  }

  /** Drops columns. A name that no column has is ignored. */
  drop(...columns: ColumnList): DataFrame {
    return toDataFrame(withoutColumns(this.frame, columns.flat()));
  }

  /** Keeps the rows for which a condition, which may be SQL text, is true. */
  filter(condition: Column | string): DataFrame {
    // `col("a") > 1` is a JavaScript boolean, and would silently keep all rows or none.
    if (typeof condition !== "string" && !(condition instanceof Column)) {
      throw unexpectedArgument("A condition", "a Column or SQL text", condition);
    }
    return toDataFrame(
      this.frame.select([STAR], { where: parsedColumn(condition).syntax(this.frame.settings) }),
    );
  }

  /** The same as {@link filter}. */
  where(condition: Column | string): DataFrame {
    return this.filter(condition);
  }

  /** Keeps one of each set of equal rows. */
  distinct(): DataFrame {
    return this.dropDuplicates();
  }

  /** Keeps one row for each distinct value of the named columns; with no names, of all. */
  dropDuplicates(...columns: Names): DataFrame {
    return toDataFrame(withoutDuplicates(this.frame, columns.flat()));
  }

  /** Keeps the first `count` rows. */
  limit(count: number): DataFrame {
    return toDataFrame(limited(this.frame, count));
  }

  /** Skips the first `count` rows. */
  offset(count: number): DataFrame {
    return toDataFrame(skipped(this.frame, count));
  }

  /** Keeps each row with the probability `fraction`. */
  sample(fraction: number, seed?: number | bigint): DataFrame;
  sample(withReplacement: false, fraction: number, seed?: number | bigint): DataFrame;
  sample(...args: unknown[]): DataFrame {
    return toDataFrame(sampled(this.frame, args));
  }

  /** Sorts: upward with NULLs first, unless a column says otherwise, as `col("a").desc()` does. */
  sort(...columns: ColumnList): DataFrame {
    return toDataFrame(sorted(this.frame, columns));
  }

  /** The same as {@link sort}. */
  orderBy(...columns: ColumnList): DataFrame {
    return this.sort(...columns);
  }

  /** Sorts each partition of a cluster. An embedded session has one, so there it is the same as {@link sort}. */
  sortWithinPartitions(...columns: ColumnList): DataFrame {
    return toDataFrame(sorted(this.frame, columns, true));
  }

  /** Spreads the rows over partitions, by the hash of any columns. It changes nothing in an embedded session. */
  repartition(count: number, ...columns: ColumnList): DataFrame;
  repartition(...columns: ColumnList): DataFrame;
  repartition(...args: unknown[]): DataFrame {
    return toDataFrame(repartitioned(this.frame, args));
  }

  /** Merges partitions without a shuffle. It changes nothing in an embedded session. */
  coalesce(count: number): DataFrame {
    return toDataFrame(coalesced(this.frame, count));
  }

  /** Groups the rows, for aggregation. */
  groupBy(...columns: ColumnList): GroupedData {
    return this.#group("groupBy", columns);
  }

  /** Groups by every subset of the columns. */
  cube(...columns: ColumnList): GroupedData {
    return this.#group("cube", columns);
  }

  /** Groups by every prefix of the columns, down to none. */
  rollup(...columns: ColumnList): GroupedData {
    return this.#group("rollup", columns);
  }

  /** Computes aggregates over all the rows. */
  agg(...aggregates: Aggregates): DataFrame {
    return this.groupBy().agg(...aggregates);
  }

  /** Turns each of the `values` columns into a row that holds its name and its value, beside the `ids`. */
  unpivot(
    ids: ColumnList[number],
    values: ColumnList[number],
    nameColumn: string,
    valueColumn: string,
  ): DataFrame;
  /** Unpivots every column that is not among the `ids`. */
  unpivot(ids: ColumnList[number], nameColumn: string, valueColumn: string): DataFrame;
  unpivot(ids: unknown, ...rest: unknown[]): DataFrame {
    const [values, nameColumn, valueColumn] = rest.length === 2 ? [null, ...rest] : rest;
    return toDataFrame(unpivoted(this.frame, ids, values, nameColumn, valueColumn));
  }

  /** The count, mean, standard deviation, minimum and maximum of numeric and string columns, as strings. */
  describe(...columns: Names): DataFrame {
    return (columns.length === 0 ? this : this.select(...columns)).summary(BASIC_STATISTICS);
  }

  /** Like {@link describe}, with the quartiles too; or with the named statistics, such as `"max"` and `"90%"`. */
  summary(...statistics: Names): DataFrame {
    return toDataFrame(summarized(this.frame, statistics.length === 0 ? ALL_STATISTICS : statistics.flat()));
  }

  /**
   * Joins with another DataFrame.
   *
   * @param on A condition; or the names of columns that both sides have, which then appear once.
   * @example
   * orders.join(people, orders.col("buyer").equalTo(people.col("id")), "left");
   */
  join(
    right: DataFrame,
    on?: Column | readonly Column[] | Names[number],
    type: JoinType = "inner",
  ): DataFrame {
    return toDataFrame(joined(this.frame, this.#partner(right), on, type));
  }

  /** Pairs every row with every row of `right`. */
  crossJoin(right: DataFrame): DataFrame {
    return this.join(right, undefined, "cross");
  }

  /** The rows of both, duplicates included, with columns matched by position. */
  union(other: DataFrame): DataFrame {
    return toDataFrame(setOperation(this.frame, this.#partner(other), "union", true));
  }

  /** The same as {@link union}. */
  unionAll(other: DataFrame): DataFrame {
    return this.union(other);
  }

  /** The rows of both, with columns and struct fields matched by name. Those that one side lacks can be NULL. */
  unionByName(other: DataFrame, allowMissingColumns = false): DataFrame {
    return toDataFrame(unionByName(this.frame, this.#partner(other), allowMissingColumns));
  }

  /** The distinct rows that both have. */
  intersect(other: DataFrame): DataFrame {
    return toDataFrame(setOperation(this.frame, this.#partner(other), "intersect", false));
  }

  /** The rows that both have, each as often as the side with fewer has it. */
  intersectAll(other: DataFrame): DataFrame {
    return toDataFrame(setOperation(this.frame, this.#partner(other), "intersect", true));
  }

  /** The distinct rows that `other` lacks. */
  except(other: DataFrame): DataFrame {
    return toDataFrame(setOperation(this.frame, this.#partner(other), "except", false));
  }

  /** The rows that remain when each row of `other` has cancelled one equal row. */
  exceptAll(other: DataFrame): DataFrame {
    return toDataFrame(setOperation(this.frame, this.#partner(other), "except", true));
  }

  /** Names the DataFrame, so that `col("name.column")` means its column. */
  as(name: string): DataFrame {
    return toDataFrame(
      this.frame.derive({ kind: "aliased", input: this.frame.input, name: requireString("The name", name) }),
    );
  }

  /** The same as {@link as}. */
  alias(name: string): DataFrame {
    return this.as(name);
  }

  /** Advises the planner. `"broadcast"` makes this the side that a join hashes; other hints are ignored. */
  hint(name: string): DataFrame {
    return toDataFrame(
      this.frame.select([STAR], { hints: [{ name: requireString("The hint", name), args: [] }] }),
    );
  }

  /** Calls `change` with this DataFrame, so that a function of your own can stand in a chain. */
  transform(change: (frame: DataFrame) => DataFrame): DataFrame {
    return change(this);
  }

  /** Runs the query, and gives a DataFrame over its rows, now held in memory. This one is unchanged. */
  async cache(options: ActionOptions = {}): Promise<DataFrame> {
    const { state, analyzed } = this.frame;
    return toDataFrame(
      new Frame(state, await state.backend.cache(analyzed, options)).standingFor(this.frame),
    );
  }

  /** Gives the DataFrame a name in this session's SQL. It is an error if a temporary view has that name. */
  createTempView(name: string): void {
    this.#createView(name, false);
  }

  /** Gives the DataFrame a name in this session's SQL, in place of any temporary view of that name. */
  createOrReplaceTempView(name: string): void {
    this.#createView(name, true);
  }

  #createView(name: string, replace: boolean): void {
    const { state, analyzed } = this.frame;
    state.backend.createTempView(viewName(name), analyzed, replace);
  }

  #group(kind: "groupBy" | "cube" | "rollup", columns: ColumnList): GroupedData {
    const keys = syntaxOfAll(columnList(columns), this.frame.settings);
    // A wrong name should throw here, not where the aggregates are given.
    const names = keys.filter((key) => key.kind === "name");
    if (names.length > 0) this.frame.select(names);
    return new GroupedData({ frame: this.frame, wrap: toDataFrame, kind, keys });
  }

  #partner(other: DataFrame): Frame {
    if (!(other instanceof DataFrame)) throw unexpectedArgument("The other side", "a DataFrame", other);
    requireSameSession(this.frame, other.frame);
    return other.frame;
  }
}

/** @internal */
export function toDataFrame(frame: Frame): DataFrame {
  return new DataFrame(frame);
}
