/**
 * The syntax tree: a query as it was written, before any name is looked up.
 * The SQL parser and the DataFrame API both build it, and the analyzer turns it into a logical plan.
 */
import type { Origin } from "../../runtime/errors.js";
import type { Value } from "../../runtime/values.js";
import type { ScalarDeclaration } from "../expressions/declaration.js";
import type { DataType } from "../types/data-type.js";

export interface Located {
  readonly origin?: Origin | undefined;
}

export type ExpressionSyntax = Located &
  (
    | { readonly kind: "literal"; readonly value: Value; readonly type: DataType }
    /** `:name`, or the zero-based position of a `?`. */
    | { readonly kind: "parameter"; readonly key: string | number }
    /** `a.b.c`. A column taken from a DataFrame carries the id of its attribute, to settle self-joins. */
    | {
        readonly kind: "name";
        readonly parts: readonly string[];
        readonly attributeId?: number;
        /** The DataFrame that the user took the column from. */
        readonly source?: AnalyzedInput;
      }
    | StarSyntax
    | CallSyntax
    | {
        readonly kind: "and" | "or";
        readonly operands: readonly ExpressionSyntax[];
        /** For LIKE ANY and LIKE ALL: the value that every operand tests, which is evaluated once. */
        readonly tested?: ExpressionSyntax;
      }
    | {
        readonly kind: "cast";
        readonly operand: ExpressionSyntax;
        readonly type: DataType;
        readonly isTry: boolean;
      }
    | {
        readonly kind: "case";
        readonly subject?: ExpressionSyntax | undefined;
        readonly branches: readonly { readonly when: ExpressionSyntax; readonly then: ExpressionSyntax }[];
        readonly otherwise?: ExpressionSyntax | undefined;
      }
    | { readonly kind: "in"; readonly operand: ExpressionSyntax; readonly list: readonly ExpressionSyntax[] }
    | {
        readonly kind: "inSubquery";
        readonly operands: readonly ExpressionSyntax[];
        readonly query: QuerySyntax;
      }
    | { readonly kind: "exists" | "scalarSubquery"; readonly query: QuerySyntax }
    /** `f(x).name`, and `x[key]`. */
    | { readonly kind: "field"; readonly operand: ExpressionSyntax; readonly name: string }
    | { readonly kind: "subscript"; readonly operand: ExpressionSyntax; readonly key: ExpressionSyntax }
    | { readonly kind: "lambda"; readonly parameters: readonly string[]; readonly body: ExpressionSyntax }
    /** Several names only over a generator: `explode(m) AS (k, v)`. */
    | { readonly kind: "alias"; readonly operand: ExpressionSyntax; readonly names: readonly string[] }
  );

interface StarSyntax {
  readonly kind: "star";
  readonly qualifier: readonly string[];
  readonly except?: readonly (readonly string[])[] | undefined;
}

/**
 * A function or an operator. Operators go by their registered names: `+ - * / % div & | ^ ~ << >> >>>`,
 * `= <=> < <= > >=`, `unary- positive not isnull isnotnull between like ilike rlike concat`.
 * `a <> b` is `not(a = b)`, `(a, b)` is `struct(a, b)`, and `count(*)` has a star for its argument.
 */
export interface CallSyntax {
  readonly kind: "call";
  readonly name: string;
  readonly args: readonly ExpressionSyntax[];
  /** `name => value`, after the positional arguments. */
  readonly namedArgs?: readonly { readonly name: string; readonly value: ExpressionSyntax }[] | undefined;
  readonly distinct?: boolean | undefined;
  readonly filter?: ExpressionSyntax | undefined;
  readonly ignoreNulls?: boolean | undefined;
  readonly withinGroup?: readonly SortSyntax[] | undefined;
  readonly over?: WindowSyntax | undefined;
  /** The struct was written `(a, b)`, which shows in its generated name. */
  readonly isRow?: boolean | undefined;
  /** For a random function that was given no seed: the one that its Column drew, and keeps for every use. */
  readonly seed?: bigint | undefined;
  /** A UDF that is not registered under a name. */
  readonly declaration?: ScalarDeclaration | undefined;
}

export interface SortSyntax {
  readonly expression: ExpressionSyntax;
  readonly ascending: boolean;
  readonly nullsFirst: boolean;
}

export interface WindowSyntax {
  /** A name from the WINDOW clause. */
  readonly base?: string | undefined;
  readonly partitionBy: readonly ExpressionSyntax[];
  readonly orderBy: readonly SortSyntax[];
  readonly frame?: FrameSyntax | undefined;
}

export interface FrameSyntax {
  readonly unit: "rows" | "range";
  readonly lower: FrameBoundSyntax;
  readonly upper: FrameBoundSyntax;
}

export type FrameBoundSyntax =
  | { readonly kind: "unboundedPreceding" | "unboundedFollowing" | "currentRow" }
  | { readonly kind: "preceding" | "following"; readonly offset: ExpressionSyntax };

export type JoinTypeSyntax = "inner" | "cross" | "left" | "right" | "full" | "semi" | "anti";

export type QuerySyntax = Located &
  (
    | { readonly kind: "table"; readonly name: readonly string[] }
    | { readonly kind: "analyzed"; readonly relation: AnalyzedInput }
    | { readonly kind: "values"; readonly rows: readonly (readonly ExpressionSyntax[])[] }
    /** `range(10)`, `explode(array(1))`. */
    | { readonly kind: "tableFunction"; readonly call: CallSyntax & Located }
    | {
        readonly kind: "aliased";
        readonly input: QuerySyntax;
        readonly name: string;
        readonly columns?: readonly string[] | undefined;
      }
    /** Marks a FROM item that may name the columns of those to its left. */
    | { readonly kind: "lateral"; readonly input: QuerySyntax }
    | {
        readonly kind: "join";
        readonly type: JoinTypeSyntax;
        readonly left: QuerySyntax;
        readonly right: QuerySyntax;
        readonly on?: ExpressionSyntax | undefined;
        readonly using?: readonly string[] | "natural" | undefined;
      }
    | {
        readonly kind: "lateralView";
        readonly input: QuerySyntax;
        readonly call: CallSyntax & Located;
        readonly outer: boolean;
        readonly name: string;
        readonly columns: readonly string[];
      }
    | PivotSyntax
    | UnpivotSyntax
    | {
        readonly kind: "sample";
        readonly input: QuerySyntax;
        readonly fraction: number;
        readonly seed?: bigint | undefined;
      }
    /** A DataFrame's `dropDuplicates`. Without names, it compares all the columns. */
    | {
        readonly kind: "deduplicate";
        readonly input: QuerySyntax;
        readonly names?: readonly string[] | undefined;
      }
    | SelectSyntax
    | {
        readonly kind: "setOperation";
        readonly operator: "union" | "intersect" | "except";
        readonly all: boolean;
        /** Two, or more for a chain of like unions. */
        readonly inputs: readonly QuerySyntax[];
      }
    | {
        readonly kind: "sort";
        readonly input: QuerySyntax;
        readonly order: readonly SortSyntax[];
        /** Matters only on a cluster. */
        readonly withinPartitions?: boolean;
      }
    | {
        readonly kind: "limit";
        readonly input: QuerySyntax;
        readonly limit?: ExpressionSyntax | undefined;
        readonly offset?: ExpressionSyntax | undefined;
      }
    | { readonly kind: "with"; readonly definitions: readonly CteSyntax[]; readonly body: QuerySyntax }
  );

/** The DataFrame that a transformation starts from. Only the analyzer knows what else it holds. */
export interface AnalyzedInput {
  /** What it was analysed from, for `explain`. */
  readonly syntax: QuerySyntax;
}

export interface CteSyntax extends Located {
  readonly name: string;
  readonly columns?: readonly string[] | undefined;
  readonly query: QuerySyntax;
}

export interface SelectSyntax {
  readonly kind: "select";
  readonly hints: readonly { readonly name: string; readonly args: readonly ExpressionSyntax[] }[];
  readonly distinct: boolean;
  readonly items: readonly ExpressionSyntax[];
  readonly from?: QuerySyntax | undefined;
  readonly where?: ExpressionSyntax | undefined;
  /** `GROUP BY ALL` is the name `all`, since a column of that name wins. So is `ORDER BY ALL`. */
  readonly groupBy?: readonly GroupingSyntax[] | undefined;
  readonly having?: ExpressionSyntax | undefined;
  readonly windows?: readonly { readonly name: string; readonly window: WindowSyntax }[] | undefined;
}

/** `WITH ROLLUP` and `WITH CUBE` arrive as one element over all the expressions. */
export type GroupingSyntax =
  | { readonly kind: "expression"; readonly expression: ExpressionSyntax }
  | { readonly kind: "rollup" | "cube"; readonly sets: readonly (readonly ExpressionSyntax[])[] }
  | {
      readonly kind: "groupingSets";
      readonly sets: readonly (readonly ExpressionSyntax[] | GroupingSyntax)[];
      /** The list in `GROUP BY a, b GROUPING SETS (...)`. */
      readonly declared?: readonly ExpressionSyntax[] | undefined;
    };

export interface PivotSyntax {
  readonly kind: "pivot";
  readonly input: QuerySyntax;
  readonly aggregates: readonly ExpressionSyntax[];
  readonly columns: readonly ExpressionSyntax[];
  readonly values: readonly ExpressionSyntax[];
  /** SQL leaves it out, and groups by every column that the clause does not name. */
  readonly groupBy?: readonly ExpressionSyntax[] | undefined;
}

export interface UnpivotSyntax {
  readonly kind: "unpivot";
  readonly input: QuerySyntax;
  readonly includeNulls: boolean;
  readonly valueNames: readonly string[];
  readonly nameColumn: string;
  readonly groups: readonly {
    readonly columns: readonly ExpressionSyntax[];
    readonly label?: string | undefined;
  }[];
  /** SQL leaves it out, and keeps every column that the clause does not name. */
  readonly ids?: readonly ExpressionSyntax[] | undefined;
}
