/** Statements as they were written: a query, or a command to the catalog or the session. */
import type { StructField } from "../types/data-type.js";
import type { ExpressionSyntax, Located, QuerySyntax } from "./syntax.js";

export type StatementSyntax = { readonly kind: "query"; readonly query: QuerySyntax } | CommandSyntax;

export type CommandSyntax = Located &
  (
    | CreateViewSyntax
    | CreateTableSyntax
    | InsertSyntax
    | { readonly kind: "truncate" | "refresh"; readonly name: Name }
    | { readonly kind: "dropTable" | "dropView" | "uncache"; readonly name: Name; readonly ifExists: boolean }
    | { readonly kind: "createDatabase"; readonly name: Name; readonly ifNotExists: boolean }
    | {
        readonly kind: "dropDatabase";
        readonly name: Name;
        readonly ifExists: boolean;
        readonly cascade: boolean;
      }
    | { readonly kind: "use"; readonly name: Name }
    | { readonly kind: "cache"; readonly name: Name; readonly query?: QuerySyntax | undefined }
    | { readonly kind: "clearCache" }
    /** Without a value it shows the key, and without a key all of them. */
    | { readonly kind: "set"; readonly key?: string | undefined; readonly value?: string | undefined }
    | { readonly kind: "reset"; readonly key?: string | undefined }
    | ShowSyntax
    | { readonly kind: "showColumns" | "describeTable"; readonly name: Name }
    | { readonly kind: "describeQuery"; readonly query: QuerySyntax }
    | { readonly kind: "describeFunction"; readonly name: string; readonly extended: boolean }
    | { readonly kind: "explain"; readonly mode: ExplainModeSyntax; readonly query: QuerySyntax }
  );

type Name = readonly string[];

export type ExplainModeSyntax = "simple" | "extended" | "codegen" | "formatted" | "cost" | "analyze";

export interface CreateViewSyntax {
  readonly kind: "createView";
  readonly name: Name;
  readonly scope: "permanent" | "temporary" | "global";
  readonly ifExists: "fail" | "replace" | "ignore";
  readonly columns?: readonly string[] | undefined;
  readonly query: QuerySyntax;
}

export interface CreateTableSyntax extends TableClauses {
  readonly kind: "createTable";
  readonly name: Name;
  /** `CREATE TEMPORARY VIEW v USING csv ...` defines a table that lives among the temporary views. */
  readonly scope: CreateViewSyntax["scope"];
  readonly ifExists: CreateViewSyntax["ifExists"];
  readonly columns?: readonly ColumnDefinition[] | undefined;
  readonly like?: Name | undefined;
  readonly query?: QuerySyntax | undefined;
}

export interface TableClauses {
  /** The format after USING. */
  readonly provider?: string | undefined;
  /** LOCATION arrives as the option `path`. */
  readonly options: ReadonlyMap<string, string>;
  /** A column with a type is one more column of the table. */
  readonly partitionedBy: readonly (string | ColumnDefinition)[];
}

export interface ColumnDefinition extends StructField {
  readonly defaultValue?: ExpressionSyntax | undefined;
  readonly comment?: string | undefined;
}

export interface InsertSyntax {
  readonly kind: "insert";
  readonly name: Name;
  readonly overwrite: boolean;
  /** `PARTITION (a = 1, b)`: a column without a value takes it from the query. */
  readonly partition: readonly { readonly name: string; readonly value?: ExpressionSyntax | undefined }[];
  readonly columns?: readonly string[] | "byName" | undefined;
  readonly query: QuerySyntax;
}

export interface ShowSyntax {
  readonly kind: "show";
  readonly what: "tables" | "views" | "databases" | "functions" | "userFunctions" | "systemFunctions";
  readonly database?: Name | undefined;
  /** Alternatives between `|`, in which `*` matches anything. */
  readonly pattern?: string | undefined;
}
