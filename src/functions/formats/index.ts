export { fromCsv, schemaOfCsv } from "./from-csv.js";
export { fromJson } from "./from-json.js";
export * from "./json-queries.js";
export { schemaOfJson } from "./schema-of-json.js";
export { toCsv } from "./to-csv.js";
export { toJson } from "./to-json.js";
