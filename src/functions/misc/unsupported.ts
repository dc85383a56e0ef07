/** Spark's functions that we lack, so that calling one says so and does not look like a typing mistake. */
import { unsupported } from "../../../runtime/errors.js";

const KLL_OPERATIONS = [
  "merge_agg",
  "sketch_agg",
  "sketch_get_n",
  "sketch_get_quantile",
  "sketch_get_rank",
  "sketch_merge",
  "sketch_to_string",
];

const NAMES_BY_AREA: Readonly<Record<string, readonly string[]>> = {
  VARIANT: [
    "is_variant_null",
    "parse_json",
    "schema_of_variant",
    "schema_of_variant_agg",
    "to_variant_object",
    "try_parse_json",
    "try_variant_get",
    "variant_explode",
    "variant_explode_outer",
    "variant_get",
  ],
  XML: [
    "from_xml",
    "schema_of_xml",
    "to_xml",
    "xpath",
    "xpath_boolean",
    "xpath_double",
    "xpath_float",
    "xpath_int",
    "xpath_long",
    "xpath_number",
    "xpath_short",
    "xpath_string",
  ],
  collations: ["collate", "collation", "collations"],
  sketches: [
    "approx_top_k",
    "approx_top_k_accumulate",
    "approx_top_k_combine",
    "approx_top_k_estimate",
    "count_min_sketch",
    "hll_sketch_agg",
    "hll_sketch_estimate",
    "hll_union",
    "hll_union_agg",
    "theta_difference",
    "theta_intersection",
    "theta_intersection_agg",
    "theta_sketch_agg",
    "theta_sketch_estimate",
    "theta_union",
    "theta_union_agg",
    ...KLL_OPERATIONS.flatMap((operation) =>
      ["bigint", "double", "float"].map((type) => `kll_${operation}_${type}`),
    ),
  ],
  TIME: ["current_time", "make_time", "time", "time_diff", "time_trunc", "to_time", "try_to_time"],
  "geospatial types": ["st_asbinary", "st_geogfromwkb", "st_geomfromwkb", "st_setsrid", "st_srid"],
  Avro: ["from_avro", "schema_of_avro", "to_avro"],
  Protobuf: ["from_protobuf", "to_protobuf"],
  "JVM reflection": ["java_method", "reflect", "try_reflect"],
  "the parser's keywords": ["sql_keywords"],
  "Python workers": ["python_worker_logs"],
  "the file that a row came from": ["input_file_block_length", "input_file_block_start", "input_file_name"],
};

/** Throws UNSUPPORTED_FEATURE if Spark has a function of this name. */
export function rejectUnsupportedFunction(name: string): void {
  const area = Object.keys(NAMES_BY_AREA).find((each) => NAMES_BY_AREA[each].includes(name.toLowerCase()));
  if (area !== undefined) throw unsupported(`\`${name}\`, like every function for ${area},`);
}
