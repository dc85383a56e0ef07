import { gatherBatches } from "../../runtime/columns/gather.js";
import { valuesOf } from "../../runtime/columns/vector.js";
import { QueryError } from "../../runtime/errors.js";
import type { ExpressionSyntax, GroupingSyntax } from "../sql/syntax.js";
import { INT } from "../types/data-type.js";
import { isAnsiInterval, isNumeric, typeSql } from "../types/type-traits.js";
import { invalidArgument, isPlainObject, requireString, unexpectedArgument } from "./arguments.js";
import {
  callColumn,
  Column,
  type ColumnOrLiteral,
  columnList,
  literalColumn,
  namedColumn,
  syntaxOfAll,
} from "./column.js";
import type { DataFrame } from "./data-frame.js";
import type { Frame } from "./frame.js";
import { callOf, literalSyntax, named, referenceTo, withoutAlias } from "../sql/syntax-builders.js";
import { limited, withoutDuplicates } from "./verbs/rows.js";

/** Aggregates as columns; or an object that gives a function's name for each column, as in `{ price: "max" }`. */
export type Aggregates =
  readonly (Column | readonly Column[])[] | readonly [Readonly<Record<string, string>>];

interface Grouping {
  readonly frame: Frame;
  readonly wrap: (frame: Frame) => DataFrame;
  readonly kind: "groupBy" | "cube" | "rollup";
  readonly keys: readonly ExpressionSyntax[];
  readonly pivot?: { readonly column: ExpressionSyntax; readonly values: readonly ExpressionSyntax[] };
}

/** What Spark makes of these names in `agg({ column: name })`. */
const SYNONYMS: ReadonlyMap<string, string> = new Map([
  ["mean", "avg"],
  ["average", "avg"],
  ["std", "stddev"],
  ["size", "count"],
]);

const MAX_PIVOT_VALUES = 10_000;

/** Rows in groups, from `groupBy`, `cube` or `rollup`. Each result starts with the grouping columns. */
export class GroupedData {
  readonly #grouping: Grouping;

  /** @internal */
  constructor(grouping: Grouping) {
    this.#grouping = grouping;
  }

  /** Computes aggregates for each group. */
  agg(...aggregates: Aggregates): DataFrame {
    const [first] = aggregates;
    const columns =
      isPlainObject(first) && !(first instanceof Column)
        ? Object.entries(first).map(([column, name]) =>
            callColumn(aggregateNamed(name), [namedColumn(column)]),
          )
        : columnList(aggregates);
    return this.#aggregate(syntaxOfAll(columns, this.#grouping.frame.settings));
  }

  /** The number of rows in each group, in a column named `count`. */
  count(): DataFrame {
    return this.#aggregate([named(callOf("count", [literalSyntax(1, INT)]), "count")]);
  }

  /** The sum of each named column; with no names, of every numeric column. */
  sum(...columns: string[]): DataFrame {
    return this.#overNumbers("sum", columns);
  }

  /** The mean of each named column; with no names, of every numeric column. */
  avg(...columns: string[]): DataFrame {
    return this.#overNumbers("avg", columns);
  }

  /** The same as {@link avg}. */
  mean(...columns: string[]): DataFrame {
    return this.avg(...columns);
  }

  /** The least value of each named column; with no names, of every numeric column. */
  min(...columns: string[]): DataFrame {
    return this.#overNumbers("min", columns);
  }

  /** The greatest value of each named column; with no names, of every numeric column. */
  max(...columns: string[]): DataFrame {
    return this.#overNumbers("max", columns);
  }

  /**
   * Spreads the aggregates into a column for each of `values`.
   *
   * @example
   * sales.groupBy("shop").pivot("year", [2024, 2025]).sum("amount");
   */
  pivot(column: Column | string, values: readonly ColumnOrLiteral[]): GroupedData;
  /** Runs a query to find the column's distinct values, and pivots on those, in order. */
  pivot(column: Column | string): Promise<GroupedData>;
  pivot(column: Column | string, values?: readonly ColumnOrLiteral[]): GroupedData | Promise<GroupedData> {
    const { frame, kind, pivot } = this.#grouping;
    if (kind !== "groupBy") {
      throw new QueryError("UNSUPPORTED_FEATURE.PIVOT_AFTER_GROUP_BY", `pivot() cannot follow ${kind}().`);
    }
    if (pivot !== undefined) throw new QueryError("REPEATED_CLAUSE", "These groups are already pivoted.");
    const syntax = withoutAlias(namedColumn(column).syntax(frame.settings));
    const pivotOn = (each: readonly ExpressionSyntax[]): GroupedData =>
      new GroupedData({ ...this.#grouping, pivot: { column: syntax, values: each } });
    if (values === undefined) return distinctValues(withoutDuplicates(frame.select([syntax]))).then(pivotOn);
    if (!Array.isArray(values)) throw unexpectedArgument("The pivot's values", "an array", values);
    return pivotOn(syntaxOfAll(values.map(literalColumn), frame.settings));
  }

  #overNumbers(name: string, names: readonly string[]): DataFrame {
    const { frame } = this.#grouping;
    const columns =
      names.length > 0
        ? syntaxOfAll(columnList(names), frame.settings)
        : frame.attributes.filter(({ dataType }) => isNumeric(dataType)).map(referenceTo);
    const other = frame
      .select(columns)
      .attributes.find(({ dataType }) => !isNumeric(dataType) && !isAnsiInterval(dataType));
    if (other !== undefined) {
      throw invalidArgument(
        `${name}() takes numeric columns, and \`${other.name}\` is ${typeSql(other.dataType)}. agg() takes any.`,
      );
    }
    return this.#aggregate(columns.map((column) => callOf(name, [column])));
  }

  #aggregate(aggregates: readonly ExpressionSyntax[]): DataFrame {
    const { frame, wrap, kind, keys, pivot } = this.#grouping;
    if (pivot !== undefined) {
      return wrap(
        frame.derive({
          kind: "pivot",
          input: frame.input,
          aggregates,
          columns: [pivot.column],
          values: pivot.values,
          groupBy: keys,
        }),
      );
    }
    const expressions = keys.map(withoutAlias).map(protectedFromOrdinal);
    const groupBy: GroupingSyntax[] =
      kind === "groupBy"
        ? expressions.map((expression) => ({ kind: "expression", expression }))
        : [{ kind, sets: expressions.map((expression) => [expression]) }];
    return wrap(frame.select([...keys, ...aggregates], { groupBy }));
  }
}

function aggregateNamed(name: unknown): string {
  const written = requireString("A function's name", name);
  return SYNONYMS.get(written.toLowerCase()) ?? written;
}

/** SQL reads an INT in GROUP BY as a position, so a constant key is named by its own. */
function protectedFromOrdinal(key: ExpressionSyntax, index: number): ExpressionSyntax {
  return key.kind === "literal" && key.type.kind === "int" ? literalSyntax(index + 1, INT) : key;
}

async function distinctValues(distinct: Frame): Promise<ExpressionSyntax[]> {
  const [attribute] = distinct.attributes;
  const order = [{ expression: referenceTo(attribute), ascending: true, nullsFirst: true }];
  const sorted = limited(
    distinct.derive({ kind: "sort", input: distinct.input, order }),
    MAX_PIVOT_VALUES + 1,
  );
  const values = (await gatherBatches(sorted.execution().batches())).flatMap((batch) =>
    valuesOf(batch.columns[0]),
  );
  if (values.length <= MAX_PIVOT_VALUES) {
    return values.map((value) => literalSyntax(value, attribute.dataType));
  }
  throw new QueryError(
    "LIMIT_EXCEEDED.PIVOT_VALUES",
    `\`${attribute.name}\` has over ${MAX_PIVOT_VALUES} distinct values. List those to pivot on.`,
  );
}
