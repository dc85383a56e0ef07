// Polars joins in the order written, so each query starts from its most selective tables.
import {
  ANY_ORDER,
  asDouble,
  between,
  col,
  date,
  decimal,
  discountedPrice,
  during,
  int,
  is,
  len,
  on,
  when,
} from "./expressions.js";

const revenue = discountedPrice.sum().alias("revenue");

const nationsOf = (name, { region, nation }) =>
  nation.join(region.filter(is("r_name", name)), on("n_regionkey", "r_regionkey", "semi"));

export function Q1({ lineitem }) {
  return lineitem
    .filter(col("l_shipdate").ltEq(date("1998-09-02")))
    .groupBy(["l_returnflag", "l_linestatus"], ANY_ORDER)
    .agg(
      col("l_quantity").sum().alias("sum_qty"),
      col("l_extendedprice").sum().alias("sum_base_price"),
      discountedPrice.sum().alias("sum_disc_price"),
      discountedPrice
        .mul(decimal(1).add(col("l_tax")))
        .sum()
        .alias("sum_charge"),
      col("l_quantity").mean().alias("avg_qty"),
      col("l_extendedprice").mean().alias("avg_price"),
      col("l_discount").mean().alias("avg_disc"),
      len(),
    )
    .sort(["l_returnflag", "l_linestatus"]);
}

export function Q2({ part, partsupp, supplier, ...places }) {
  const europeans = supplier.join(nationsOf("EUROPE", places), on("s_nationkey", "n_nationkey"));
  return part
    .filter(col("p_size").eq(int(15)).and(col("p_type").str.endsWith("BRASS")))
    .join(partsupp, on("p_partkey", "ps_partkey"))
    .join(europeans, on("ps_suppkey", "s_suppkey"))
    .filter(col("ps_supplycost").eq(col("ps_supplycost").min().over("p_partkey")))
    .select("s_acctbal", "s_name", "n_name", "p_partkey", "p_mfgr", "s_address", "s_phone", "s_comment")
    .sort(["s_acctbal", "n_name", "s_name", "p_partkey"], [true, false, false, false])
    .head(100);
}

export function Q3({ customer, orders, lineitem }) {
  const day = date("1995-03-15");
  return customer
    .filter(is("c_mktsegment", "BUILDING"))
    .join(orders.filter(col("o_orderdate").lt(day)), on("c_custkey", "o_custkey"))
    .join(lineitem.filter(col("l_shipdate").gt(day)), on("o_orderkey", "l_orderkey"))
    .groupBy(["o_orderkey", "o_orderdate", "o_shippriority"], ANY_ORDER)
    .agg(revenue)
    .select("o_orderkey", "revenue", "o_orderdate", "o_shippriority")
    .sort(["revenue", "o_orderdate"], [true, false])
    .head(10);
}

export function Q4({ orders, lineitem }) {
  // A semi join would hash the millions of late lines; an inner one hashes the quarter's orders.
  return orders
    .filter(during("o_orderdate", "1993-07-01", "1993-10-01"))
    .join(lineitem.filter(col("l_commitdate").lt(col("l_receiptdate"))), on("o_orderkey", "l_orderkey"))
    .groupBy("o_orderpriority", ANY_ORDER)
    .agg(col("o_orderkey").nUnique())
    .sort("o_orderpriority");
}

export function Q5({ customer, orders, lineitem, supplier, ...places }) {
  return nationsOf("ASIA", places)
    .join(customer, on("n_nationkey", "c_nationkey"))
    .join(orders.filter(during("o_orderdate", "1994-01-01", "1995-01-01")), on("c_custkey", "o_custkey"))
    .join(lineitem, on("o_orderkey", "l_orderkey"))
    .join(supplier, on(["l_suppkey", "n_nationkey"], ["s_suppkey", "s_nationkey"]))
    .groupBy("n_name", ANY_ORDER)
    .agg(revenue)
    .sort("revenue", true);
}

export function Q6({ lineitem }) {
  return lineitem
    .filter(during("l_shipdate", "1994-01-01", "1995-01-01"))
    .filter(between("l_discount", decimal(0.05), decimal(0.07)))
    .filter(col("l_quantity").lt(decimal(24)))
    .select(col("l_extendedprice").mul(col("l_discount")).sum());
}

export function Q7({ supplier, lineitem, orders, customer, nation }) {
  const nationsAs = (name) =>
    nation.filter(col("n_name").isIn(["FRANCE", "GERMANY"])).select("n_nationkey", col("n_name").alias(name));
  const suppliers = supplier.join(nationsAs("supp_nation"), on("s_nationkey", "n_nationkey"));
  const customers = customer.join(nationsAs("cust_nation"), on("c_nationkey", "n_nationkey"));
  const keys = ["supp_nation", "cust_nation", "l_year"];
  return lineitem
    .filter(during("l_shipdate", "1995-01-01", "1997-01-01"))
    .join(suppliers, on("l_suppkey", "s_suppkey"))
    .join(orders.join(customers, on("o_custkey", "c_custkey")), on("l_orderkey", "o_orderkey"))
    .filter(col("supp_nation").neq(col("cust_nation")))
    .withColumn(col("l_shipdate").dt.year().alias("l_year"))
    .groupBy(keys, ANY_ORDER)
    .agg(revenue)
    .sort(keys);
}

export function Q8({ part, supplier, lineitem, orders, customer, ...places }) {
  const fromBrazil = when(is("n_name", "BRAZIL")).then(discountedPrice).otherwise(decimal(0));
  return part
    .filter(is("p_type", "ECONOMY ANODIZED STEEL"))
    .join(lineitem, on("p_partkey", "l_partkey"))
    .join(orders.filter(during("o_orderdate", "1995-01-01", "1997-01-01")), on("l_orderkey", "o_orderkey"))
    .join(customer, on("o_custkey", "c_custkey"))
    .join(nationsOf("AMERICA", places), on("c_nationkey", "n_nationkey", "semi"))
    .join(supplier, on("l_suppkey", "s_suppkey"))
    .join(places.nation, on("s_nationkey", "n_nationkey"))
    .groupBy(col("o_orderdate").dt.year().alias("o_year"), ANY_ORDER)
    .agg(asDouble(fromBrazil.sum()).div(asDouble(revenue)).alias("mkt_share"))
    .sort("o_year");
}

export function Q9({ part, supplier, lineitem, partsupp, orders, nation }) {
  const cost = col("ps_supplycost").mul(col("l_quantity"));
  return part
    .filter(col("p_name").str.contains("green", true))
    .join(partsupp, on("p_partkey", "ps_partkey"))
    .join(supplier, on("ps_suppkey", "s_suppkey"))
    .join(nation, on("s_nationkey", "n_nationkey"))
    .join(lineitem, on(["p_partkey", "ps_suppkey"], ["l_partkey", "l_suppkey"]))
    .join(orders, on("l_orderkey", "o_orderkey"))
    .withColumn(col("o_orderdate").dt.year().alias("o_year"))
    .groupBy(["n_name", "o_year"], ANY_ORDER)
    .agg(discountedPrice.sub(cost).sum())
    .sort(["n_name", "o_year"], [false, true]);
}

export function Q10({ customer, orders, lineitem, nation }) {
  return orders
    .filter(during("o_orderdate", "1993-10-01", "1994-01-01"))
    .join(lineitem.filter(is("l_returnflag", "R")), on("o_orderkey", "l_orderkey"))
    .groupBy("o_custkey", ANY_ORDER)
    .agg(revenue)
    .join(customer, on("o_custkey", "c_custkey"))
    .join(nation, on("c_nationkey", "n_nationkey"))
    .select("o_custkey", "c_name", "revenue", "c_acctbal", "n_name", "c_address", "c_phone", "c_comment")
    .sort("revenue", true)
    .head(20);
}

export function Q11({ partsupp, supplier, nation }) {
  return nation
    .filter(is("n_name", "GERMANY"))
    .join(supplier, on("n_nationkey", "s_nationkey"))
    .join(partsupp, on("s_suppkey", "ps_suppkey"))
    .groupBy("ps_partkey", ANY_ORDER)
    .agg(col("ps_supplycost").mul(col("ps_availqty")).sum().alias("value"))
    .filter(asDouble(col("value")).gt(asDouble(col("value").sum()).mul(0.0001)))
    .sort("value", true);
}
