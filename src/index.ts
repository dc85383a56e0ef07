export { QueryError } from "../runtime/errors.js";
export { Column } from "./api/column.js";
export { DataFrame } from "./api/data-frame.js";
export { Session } from "./api/session.js";
export { Decimal } from "./api/values/decimal.js";
export {
  CalendarInterval,
  DayTimeInterval,
  Instant,
  LocalDate,
  LocalDateTime,
  YearMonthInterval,
} from "./api/values/temporal.js";
export { Window } from "./api/window.js";
export * as functions from "./functions.js";
export { StructType } from "./types/data-type.js";

export type { ExplainMode } from "./api/actions.js";
export type { ColumnOrLiteral, ColumnOrName } from "./api/column.js";
export type { CompiledExpression, KernelResult } from "./api/compiled-expression.js";
export type { JoinType } from "./api/data-frame.js";
export type { GroupedData } from "./api/grouped-data.js";
export type { LiteralValue } from "./api/input/literals.js";
export type { ActionOptions, CollectOptions, Row, ValueMode } from "./api/output/options.js";
export type { SessionOptions } from "./api/session-options.js";
export type { UserDefinedFunction } from "./api/udf.js";
export type { WindowSpec } from "./api/window.js";
export type { QueryReport } from "./execution/query-report.js";
export type { ReadOptions, WriteOptions } from "./sources/files/format.js";
export type { DataType, StructField } from "./types/data-type.js";
