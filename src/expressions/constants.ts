/** What passes where an argument must be a constant. */

import type { Expression } from "./expression.js";

/** Spark replaces these, or learns that they are constant, only after it has checked the arguments of a query. */
// prettier-ignore
const FOLDED_LATE = new Set([
  "try_add", "try_subtract", "try_multiply", "try_divide", "try_mod",
  "nvl", "ifnull", "nvl2", "nullif", "nullifzero", "zeroifnull", "equal_null", "between", "assert_true",
  "array_append", "array_prepend", "array_compact", "array_size", "array_sort", "arrays_zip",
  "try_element_at", "map_contains_key", "map_concat",
  "to_date", "try_to_date", "to_timestamp", "try_to_timestamp", "to_timestamp_ltz", "to_timestamp_ntz",
  "try_make_timestamp", "try_make_interval", "extract", "date_part", "datepart", "current_timezone",
  "version", "user", "current_user", "session_user", "current_catalog", "current_schema", "current_database",
  "btrim", "left", "right", "elt", "split_part", "ilike", "regexp_count", "regexp_substr", "luhn_check",
  "encode", "decode", "to_binary", "try_to_binary", "aes_encrypt", "aes_decrypt", "try_aes_decrypt",
  "is_valid_utf8", "make_valid_utf8", "validate_utf8", "try_validate_utf8",
  "parse_url", "try_parse_url", "url_encode", "url_decode", "try_url_decode",
]);
const FOLDED_LATE_ON_BYTES = new Set(["lpad", "rpad", "startswith", "endswith", "contains"]);

function isFoldedLate({ functionName = "", children }: Expression): boolean {
  return (
    FOLDED_LATE.has(functionName) ||
    (FOLDED_LATE_ON_BYTES.has(functionName) && children[0].dataType.kind === "binary")
  );
}

/** Stricter than `foldable`, so that a query which passes here also passes on a cluster. */
export function countsAsConstant(expression: Expression): boolean {
  return expression.foldable && !expression.some(isFoldedLate);
}
