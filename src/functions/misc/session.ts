/** What a query can learn about where it runs. */
import { INT, STRING } from "../../types/data-type.js";
import { rewritten, scalar } from "../../expressions/declaration.js";
import { Literal } from "../../expressions/literal.js";

export const version = scalar({
  name: "version",
  doc: "The version of Spark whose answers this engine gives, then the engine's name where Spark has its revision.",
  examples: [["version()", "4.1.0 tungstite"]],
  foldsLate: true,
  parameters: {},
  returns: STRING,
  evaluate: () => "4.1.0 tungstite",
});

export const currentUser = scalar({
  name: "current_user",
  aliases: ["user", "session_user"],
  doc: "Always `anonymous`: a session has no user, and does not reveal that of the process.",
  examples: [["current_user()", "anonymous"]],
  bareNames: ["current_user", "session_user", "user"],
  foldsLate: true,
  parameters: {},
  returns: STRING,
  evaluate: () => "anonymous",
});

export const currentCatalog = scalar({
  name: "current_catalog",
  doc: "The name of the only catalog.",
  examples: [["current_catalog()", "spark_catalog"]],
  foldsLate: true,
  parameters: {},
  returns: STRING,
  evaluate: () => "spark_catalog",
});

export const currentSchema = rewritten({
  name: "current_schema",
  aliases: ["current_database"],
  doc: "The database that `USE` last chose.",
  examples: [["current_schema()", "default"]],
  foldsLate: true,
  parameters: {},
  format: () => "current_schema()",
  rewrite: (_, settings) => new Literal(settings.database ?? "default", STRING),
});

export const sparkPartitionId = scalar({
  name: "spark_partition_id",
  doc: "Always 0: a query's rows form one partition, however many threads work on them.",
  examples: [["spark_partition_id()", "0"]],
  parameters: {},
  format: () => "SPARK_PARTITION_ID()",
  volatility: "row",
  returns: INT,
  evaluate: () => 0,
});
