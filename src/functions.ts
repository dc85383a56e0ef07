/**
 * Spark's functions, for use with DataFrames. A string argument names a column or is a constant, as it does in
 * Spark's own API for that function: the parameter's type, `ColumnOrName` or `ColumnOrLiteral`, tells which.
 */
export * from "./api/functions/declared.generated.js";
export * from "./api/functions/special.js";
export { udf } from "./api/udf.js";
