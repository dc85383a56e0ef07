/** A program written against version 0.1.0. It is only type-checked, and must never be edited to pass. */
import {
  type Column,
  type DataFrame,
  Decimal,
  functions,
  type GroupedData,
  type JoinType,
  LocalDate,
  QueryError,
  type QueryReport,
  type ReadOptions,
  type Row,
  Session,
  type SessionOptions,
  type StructField,
  Window,
  type WindowSpec,
} from "tungstite";
import {
  col,
  count,
  desc,
  lit,
  posexplode,
  rank,
  sum,
  transform,
  trim,
  udf,
  when,
} from "tungstite/functions";

const reports: QueryReport[] = [];
const options: SessionOptions = { threads: 1, execution: "auto", onQuery: (report) => reports.push(report) };
const spark = new Session(options);
spark.conf.set("spark.sql.session.timeZone", "UTC");

const readOptions: ReadOptions = { header: true, SEP: ";" };
const shops: DataFrame = await spark.read.csv("shops.csv", readOptions);
const orders = spark.createDataFrame([{ shop: "north", price: new Decimal(250n, 2), day: new LocalDate(1) }]);
const typed = spark.createDataFrame([[1, [2]]], "id INT, parts ARRAY<INT>");
typed.select(posexplode(transform("parts", (part) => part.plus(1))).alias(["position", "part"]));

const how: JoinType = "left_outer";
const dearest: WindowSpec = Window.partitionBy("shop").orderBy(desc("price"));
const band: Column = when(col("price").gt(10), "dear").otherwise(lit(null));
const shout = udf((text) => `${text}!`, "string");
const groups: GroupedData = orders
  .join(shops.alias("s"), ["shop"], how)
  .withColumns({ band, place: rank().over(dearest), loud: shout(trim("shop", " ")) })
  .na.fill({ band: "cheap" })
  .dropDuplicates(["shop"])
  .sample(false, 0.5, 1n)
  .groupBy("shop", functions.year("day"));
const totals = (await groups.pivot("band")).agg(sum("price").as("total"), count("*"));
totals.createOrReplaceTempView("totals");

export const fields: readonly StructField[] = totals.schema.fields;
export const rows: Row[] = await (await spark.sql("SELECT :n", { n: 1 })).collect({ values: "plain" });
export const arrays: unknown[][] = await totals.collect({ rows: "arrays" });
export const plan: string = totals.explainString(true) + (await totals.explainString("analyze"));
export const { values } = spark.compile("id + 1", "id INT")({ id: Int32Array.of(1) });
export const failures: string[] = [];
try {
  for await (const batch of totals.stream({ signal: AbortSignal.timeout(1) })) rows.push(...batch);
  await totals.write.parquet("totals", { mode: "overwrite" });
} catch (error) {
  if (error instanceof QueryError) failures.push(error.errorClass);
}
await spark.close();
