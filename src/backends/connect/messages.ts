/** The part of the Spark Connect protocol that we speak: for each message, the numbers and types of its fields. */
import protobuf from "protobufjs/light.js";
import { QueryError } from "../../../runtime/errors.js";

/** A message on its way out. A field that is `undefined` is not sent. */
export type Message = { readonly [field: string]: unknown };

/** `Type[]` repeats, and `{Type}` is a map from strings. An enumeration is an `int32`. */
type Fields = Readonly<Record<string, readonly [id: number, type: string]>>;

/** What a server accepts by default. */
const MAX_DEPTH = 1024;

const REQUEST: Fields = { sessionId: [1, "string"], user: [2, "User"] };
const INPUT: Fields = { input: [1, "Relation"] };

// prettier-ignore
const MESSAGES = {
  Empty: {},
  User: { id: [1, "string"] },
  Plan: { root: [1, "Relation"], command: [2, "Command"] },

  ExecutePlan: { ...REQUEST, clientType: [4, "string"], plan: [3, "Plan"], options: [5, "ExecuteOption[]"], operationId: [6, "string"], serverSessionId: [8, "string"] },
  ExecuteOption: { reattach: [1, "ReattachOption"] },
  ReattachOption: { isAllowed: [1, "bool"] },
  ReattachExecute: { ...REQUEST, clientType: [4, "string"], operationId: [3, "string"], lastResponseId: [5, "string"], serverSessionId: [6, "string"] },
  ReleaseExecute: { ...REQUEST, clientType: [4, "string"], operationId: [3, "string"], all: [5, "Empty"], until: [6, "Id"] },
  Interrupt: { ...REQUEST, clientType: [3, "string"], scope: [4, "int32"], operationId: [6, "string"] },
  ReleaseSession: { ...REQUEST, clientType: [3, "string"] },
  ExecuteResponse: { arrow: [2, "ArrowBatch"], sqlResult: [5, "SqlResult"], schema: [7, "DataType"], id: [13, "string"], complete: [14, "Empty"], checkpoint: [19, "CheckpointResult"] },
  ArrowBatch: { rowCount: [1, "int64"], data: [2, "bytes"], startOffset: [3, "int64"] },
  SqlResult: { relation: [1, "Relation"] },
  CheckpointResult: { cached: [1, "Id"] },
  Id: { id: [1, "string"] },

  AnalyzePlan: { ...REQUEST, clientType: [3, "string"], schema: [4, "Analysis"], explain: [5, "Analysis"], serverSessionId: [17, "string"] },
  Analysis: { plan: [1, "Plan"], mode: [2, "int32"] },
  AnalyzeResponse: { schema: [2, "TypeResult"], explain: [3, "TextResult"] },
  TypeResult: { type: [1, "DataType"] },
  TextResult: { text: [1, "string"] },

  Config: { ...REQUEST, clientType: [4, "string"], operation: [3, "ConfigOperation"], serverSessionId: [8, "string"] },
  ConfigOperation: { set: [1, "ConfigPairs"], getOption: [4, "ConfigKeys"], getAll: [5, "Empty"], unset: [6, "ConfigKeys"] },
  ConfigPairs: { pairs: [1, "Pair[]"] },
  ConfigKeys: { keys: [1, "string[]"] },
  ConfigResponse: { pairs: [2, "Pair[]"], serverSessionId: [4, "string"] },
  Pair: { key: [1, "string"], value: [2, "string"] },

  Status: { details: [3, "StatusDetail[]"] },
  StatusDetail: { typeUrl: [1, "string"], value: [2, "bytes"] },
  ErrorInfo: { reason: [1, "string"], metadata: [3, "{string}"] },
  RetryInfo: { delay: [1, "Duration"] },
  Duration: { seconds: [1, "int64"], nanos: [2, "int32"] },

  Command: { write: [2, "Write"], createView: [3, "CreateView"], sql: [5, "SqlCommand"], checkpoint: [14, "Checkpoint"] },
  Write: { ...INPUT, format: [2, "string"], path: [3, "string"], mode: [5, "int32"], partitionBy: [7, "string[]"], options: [9, "{string}"] },
  CreateView: { ...INPUT, name: [2, "string"], replace: [4, "bool"] },
  SqlCommand: { input: [6, "Relation"] },
  Checkpoint: { ...INPUT, isLocal: [2, "bool"], isEager: [3, "bool"] },

  Relation: {
    common: [1, "RelationCommon"], read: [2, "Read"], project: [3, "Project"], filter: [4, "Filter"], join: [5, "Join"],
    setOperation: [6, "SetOperation"], sort: [7, "Sort"], limit: [8, "Count"], aggregate: [9, "Aggregate"], sql: [10, "Sql"],
    local: [11, "LocalRelation"], sample: [12, "Sample"], offset: [13, "Count"], distinct: [14, "Distinct"], range: [15, "Range"],
    alias: [16, "Named"], rename: [18, "Rename"], drop: [21, "Drop"], hint: [24, "Named"], unpivot: [25, "Unpivot"],
    repartition: [17, "Repartition"], repartitionByKeys: [27, "RepartitionByKeys"], cached: [37, "Id"], catalog: [200, "Catalog"],
  },
  RelationCommon: { planId: [2, "int64"] },
  Read: { table: [1, "Id"], files: [2, "Files"] },
  Files: { format: [1, "string"], schema: [2, "string"], options: [3, "{string}"], paths: [4, "string[]"] },
  Project: { ...INPUT, items: [3, "Expression[]"] },
  Filter: { ...INPUT, condition: [2, "Expression"] },
  Join: { left: [1, "Relation"], right: [2, "Relation"], on: [3, "Expression"], type: [4, "int32"], using: [5, "string[]"] },
  SetOperation: { left: [1, "Relation"], right: [2, "Relation"], operator: [3, "int32"], all: [4, "bool"] },
  Sort: { ...INPUT, order: [2, "SortOrder[]"], isGlobal: [3, "bool"] },
  Count: { ...INPUT, count: [2, "int32"] },
  Aggregate: { ...INPUT, grouping: [2, "int32"], keys: [3, "Expression[]"], aggregates: [4, "Expression[]"], pivot: [5, "Pivot"] },
  Pivot: { column: [1, "Expression"], values: [2, "Literal[]"] },
  Sql: { text: [1, "string"], named: [4, "{Expression}"], positional: [5, "Expression[]"] },
  LocalRelation: { data: [1, "bytes"], schema: [2, "string"] },
  Sample: { ...INPUT, fraction: [3, "double"], seed: [5, "int64"] },
  Distinct: { ...INPUT, names: [2, "string[]"], onAllColumns: [3, "bool"] },
  Range: { start: [1, "int64"], end: [2, "int64"], step: [3, "int64"] },
  Repartition: { ...INPUT, count: [2, "int32"], shuffle: [3, "bool"] },
  RepartitionByKeys: { ...INPUT, keys: [2, "Expression[]"], count: [3, "int32"] },
  Named: { ...INPUT, name: [2, "string"] },
  Rename: { ...INPUT, names: [2, "string[]"] },
  Drop: { ...INPUT, names: [3, "string[]"] },
  Unpivot: { ...INPUT, ids: [2, "Expression[]"], values: [3, "Expressions"], nameColumn: [4, "string"], valueColumn: [5, "string"] },
  Expressions: { items: [1, "Expression[]"] },
  Catalog: { tableExists: [11, "Id"], dropTempView: [15, "Id"] },

  Expression: {
    literal: [1, "Literal"], column: [2, "ColumnName"], call: [3, "Call"], sql: [4, "TextResult"], star: [5, "ColumnName"],
    alias: [6, "Alias"], cast: [7, "Cast"], lambda: [10, "Lambda"], window: [11, "Window"], extract: [12, "Extract"],
    editField: [13, "EditField"], variable: [14, "Variable"], namedArgument: [17, "NamedArgument"],
  },
  ColumnName: { name: [1, "string"], planId: [2, "int64"] },
  Call: { name: [1, "string"], args: [2, "Expression[]"], distinct: [3, "bool"] },
  Alias: { operand: [1, "Expression"], names: [2, "string[]"] },
  Cast: { operand: [1, "Expression"], type: [2, "DataType"], mode: [4, "int32"] },
  Lambda: { body: [1, "Expression"], parameters: [2, "Variable[]"] },
  Variable: { parts: [1, "string[]"] },
  Extract: { operand: [1, "Expression"], key: [2, "Expression"] },
  EditField: { struct: [1, "Expression"], path: [2, "string"], value: [3, "Expression"] },
  NamedArgument: { name: [1, "string"], value: [2, "Expression"] },
  SortOrder: { operand: [1, "Expression"], direction: [2, "int32"], nulls: [3, "int32"] },
  Window: { call: [1, "Expression"], partitionBy: [2, "Expression[]"], orderBy: [3, "SortOrder[]"], frame: [4, "Frame"] },
  Frame: { unit: [1, "int32"], lower: [2, "FrameBound"], upper: [3, "FrameBound"] },
  FrameBound: { currentRow: [1, "bool"], unbounded: [2, "bool"], offset: [3, "Expression"] },

  // The fields of these two are named after our kinds of type.
  Literal: {
    null: [1, "DataType"], binary: [2, "bytes"], boolean: [3, "bool"], byte: [4, "int32"], short: [5, "int32"], int: [6, "int32"],
    long: [7, "int64"], float: [10, "float"], double: [11, "double"], decimal: [12, "DecimalLiteral"], string: [13, "string"],
    date: [16, "int32"], timestamp: [17, "int64"], timestamp_ntz: [18, "int64"], calendar_interval: [19, "IntervalLiteral"],
    year_month_interval: [20, "int32"], day_time_interval: [21, "int64"], array: [22, "ListLiteral"], map: [23, "MapLiteral"],
    struct: [24, "ListLiteral"],
  },
  DataType: {
    null: [1, "Empty"], binary: [2, "Empty"], boolean: [3, "Empty"], byte: [4, "Empty"], short: [5, "Empty"], int: [6, "Empty"],
    long: [7, "Empty"], float: [8, "Empty"], double: [9, "Empty"], decimal: [10, "DecimalType"], string: [11, "Empty"],
    char: [12, "Empty"], varchar: [13, "Empty"], date: [14, "Empty"], timestamp: [15, "Empty"], timestamp_ntz: [16, "Empty"],
    calendar_interval: [17, "Empty"], year_month_interval: [18, "IntervalType"], day_time_interval: [19, "IntervalType"],
    array: [20, "ArrayType"], struct: [21, "StructType"], map: [22, "MapType"],
    udt: [23, "Empty"], variant: [25, "Empty"], geometry: [26, "Empty"], geography: [27, "Empty"], time: [28, "Empty"],
  },
  DecimalLiteral: { text: [1, "string"], precision: [2, "int32"], scale: [3, "int32"] },
  IntervalLiteral: { months: [1, "int32"], days: [2, "int32"], microseconds: [3, "int64"] },
  ListLiteral: { type: [1, "DataType"], items: [2, "Literal[]"] },
  MapLiteral: { keyType: [1, "DataType"], valueType: [2, "DataType"], keys: [3, "Literal[]"], values: [4, "Literal[]"] },
  DecimalType: { scale: [1, "int32"], precision: [2, "int32"] },
  IntervalType: { start: [1, "int32"], end: [2, "int32"] },
  ArrayType: { element: [1, "DataType"], nullable: [2, "bool"] },
  MapType: { key: [1, "DataType"], value: [2, "DataType"], nullable: [3, "bool"] },
  StructType: { fields: [1, "StructField[]"] },
  StructField: { name: [1, "string"], type: [2, "DataType"], nullable: [3, "bool"] },
} satisfies Record<string, Fields>;

export type MessageName = keyof typeof MESSAGES;

function describeField([id, type]: Fields[string]): protobuf.IField | protobuf.IMapField {
  if (type.endsWith("[]")) return { id, type: type.slice(0, -2), rule: "repeated" };
  return type.startsWith("{") ? { id, type: type.slice(1, -1), keyType: "string" } : { id, type };
}

const root = new protobuf.Root();
for (const [name, fields] of Object.entries<Fields>(MESSAGES)) {
  const described = Object.entries(fields).map(([field, shape]) => [field, describeField(shape)]);
  // In this edition a zero or an empty string is sent, which a literal needs.
  const description = { edition: "proto2", fields: Object.fromEntries(described) };
  root.add(protobuf.Type.fromJSON(name, description));
}

/** An `int64` is given as a number or as decimal text. */
export function encode(name: MessageName, message: Message): Uint8Array {
  // The library's limit, which the host program shares, would end a chain of transformations at 50.
  const { recursionLimit } = protobuf.util;
  protobuf.util.recursionLimit = MAX_DEPTH;
  try {
    return root.lookupType(name).encode(message).finish();
  } catch (error) {
    if (!String(error).includes("depth")) throw error;
    throw new QueryError(
      "LIMIT_EXCEEDED.REMOTE_PLAN_DEPTH",
      "The plan is too deep to send. Shorten it with cache() or a view.",
    );
  } finally {
    protobuf.util.recursionLimit = recursionLimit;
  }
}

/** A field that was not sent is absent, save that a list is empty. An `int64` arrives as decimal text. */
export function decode<Decoded>(name: MessageName, bytes: Uint8Array): Decoded {
  const type = root.lookupType(name);
  return type.toObject(type.decode(bytes), { longs: String, arrays: true }) as Decoded;
}
