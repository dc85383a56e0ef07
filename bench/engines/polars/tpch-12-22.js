// Polars joins in the order written, so each query starts from its most selective tables.
import {
  ANY_ORDER,
  asDouble,
  between,
  col,
  decimal,
  discountedPrice,
  during,
  int,
  ints,
  is,
  len,
  on,
  when,
} from "./expressions.js";

const suppliersIn = (name, { supplier, nation }) =>
  supplier.join(nation.filter(is("n_name", name)), on("s_nationkey", "n_nationkey", "semi"));

export function Q12({ orders, lineitem }) {
  const isHigh = col("o_orderpriority").isIn(["1-URGENT", "2-HIGH"]);
  return lineitem
    .filter(during("l_receiptdate", "1994-01-01", "1995-01-01"))
    .filter(col("l_commitdate").lt(col("l_receiptdate")))
    .filter(col("l_shipdate").lt(col("l_commitdate")))
    .filter(col("l_shipmode").isIn(["MAIL", "SHIP"]))
    .join(orders, on("l_orderkey", "o_orderkey"))
    .groupBy("l_shipmode", ANY_ORDER)
    .agg(isHigh.sum().alias("high_line_count"), isHigh.not().sum().alias("low_line_count"))
    .sort("l_shipmode");
}

export function Q13({ customer, orders }) {
  const counts = orders
    .filter(col("o_comment").str.contains("special.*requests").not())
    .groupBy("o_custkey", ANY_ORDER)
    .agg(len().alias("c_count"));
  return customer
    .join(counts, on("c_custkey", "o_custkey", "left"))
    .groupBy(col("c_count").fillNull(int(0)), ANY_ORDER)
    .agg(len().alias("custdist"))
    .sort(["custdist", "c_count"], [true, true]);
}

export function Q14({ lineitem, part }) {
  const promoted = when(col("p_type").str.startsWith("PROMO")).then(discountedPrice).otherwise(decimal(0));
  return lineitem
    .filter(during("l_shipdate", "1995-09-01", "1995-10-01"))
    .join(part, on("l_partkey", "p_partkey"))
    .select(asDouble(promoted.sum()).mul(100).div(asDouble(discountedPrice.sum())));
}

export function Q15({ lineitem, supplier }) {
  const best = lineitem
    .filter(during("l_shipdate", "1996-01-01", "1996-04-01"))
    .groupBy("l_suppkey", ANY_ORDER)
    .agg(discountedPrice.sum().alias("total_revenue"))
    .filter(col("total_revenue").eq(col("total_revenue").max()));
  return supplier
    .join(best, on("s_suppkey", "l_suppkey"))
    .select("s_suppkey", "s_name", "s_address", "s_phone", "total_revenue")
    .sort("s_suppkey");
}

export function Q16({ partsupp, part, supplier }) {
  const complainedOf = supplier.filter(col("s_comment").str.contains("Customer.*Complaints"));
  const keys = ["p_brand", "p_type", "p_size"];
  return part
    .filter(is("p_brand", "Brand#45").not())
    .filter(col("p_type").str.startsWith("MEDIUM POLISHED").not())
    .filter(col("p_size").isIn(ints([49, 14, 23, 45, 19, 3, 36, 9])))
    .join(partsupp, on("p_partkey", "ps_partkey"))
    .join(complainedOf, on("ps_suppkey", "s_suppkey", "anti"))
    .groupBy(keys, ANY_ORDER)
    .agg(col("ps_suppkey").nUnique().alias("supplier_cnt"))
    .sort(["supplier_cnt", ...keys], [true, false, false, false]);
}

export function Q17({ lineitem, part }) {
  return part
    .filter(is("p_brand", "Brand#23").and(is("p_container", "MED BOX")))
    .join(lineitem, on("p_partkey", "l_partkey"))
    .filter(asDouble(col("l_quantity")).lt(col("l_quantity").mean().over("p_partkey").mul(0.2)))
    .select(asDouble(col("l_extendedprice").sum()).div(7));
}

export function Q18({ customer, orders, lineitem }) {
  return lineitem
    .groupBy("l_orderkey", ANY_ORDER)
    .agg(col("l_quantity").sum())
    .filter(col("l_quantity").gt(decimal(300)))
    .join(orders, on("l_orderkey", "o_orderkey"))
    .join(customer, on("o_custkey", "c_custkey"))
    .select("c_name", "o_custkey", "l_orderkey", "o_orderdate", "o_totalprice", "l_quantity")
    .sort(["o_totalprice", "o_orderdate"], [true, false])
    .head(100);
}

export function Q19({ lineitem, part }) {
  const kind = (brand, containers, leastQuantity, largestSize) =>
    is("p_brand", brand)
      .and(col("p_container").isIn(containers))
      .and(between("l_quantity", decimal(leastQuantity), decimal(leastQuantity + 10)))
      .and(between("p_size", int(1), int(largestSize)));
  const small = kind("Brand#12", ["SM CASE", "SM BOX", "SM PACK", "SM PKG"], 1, 5);
  const medium = kind("Brand#23", ["MED BAG", "MED BOX", "MED PKG", "MED PACK"], 10, 10);
  const large = kind("Brand#34", ["LG CASE", "LG BOX", "LG PACK", "LG PKG"], 20, 15);
  return lineitem
    .filter(col("l_shipmode").isIn(["AIR", "AIR REG"]).and(is("l_shipinstruct", "DELIVER IN PERSON")))
    .join(part, on("l_partkey", "p_partkey"))
    .filter(small.or(medium).or(large))
    .select(discountedPrice.sum());
}

export function Q20({ partsupp, part, lineitem, ...suppliers }) {
  const forestParts = part.filter(col("p_name").str.startsWith("forest"));
  const overstocked = lineitem
    .filter(during("l_shipdate", "1994-01-01", "1995-01-01"))
    .join(forestParts, on("l_partkey", "p_partkey", "semi"))
    .groupBy(["l_partkey", "l_suppkey"], ANY_ORDER)
    .agg(col("l_quantity").sum())
    .join(partsupp, on(["l_partkey", "l_suppkey"], ["ps_partkey", "ps_suppkey"]))
    .filter(col("ps_availqty").gt(asDouble(col("l_quantity")).mul(0.5)));
  return suppliersIn("CANADA", suppliers)
    .join(overstocked, on("s_suppkey", "l_suppkey", "semi"))
    .select("s_name", "s_address")
    .sort("s_name");
}

export function Q21({ lineitem, orders, ...suppliers }) {
  const isLate = col("l_receiptdate").gt(col("l_commitdate"));
  const isOther = col("l_suppkey").neq(col("late_supplier"));
  const lateLines = lineitem
    .filter(isLate)
    .join(suppliersIn("SAUDI ARABIA", suppliers), on("l_suppkey", "s_suppkey"))
    .join(orders.filter(is("o_orderstatus", "F")), on("l_orderkey", "o_orderkey"))
    .select("l_orderkey", "s_name", col("l_suppkey").alias("late_supplier"))
    .withRowIndex("line");
  return lateLines
    .join(lineitem, { on: "l_orderkey" })
    .filter(isOther)
    .groupBy(["line", "s_name"], ANY_ORDER)
    .agg(isLate.any().alias("others_late"))
    .filter(col("others_late").not())
    .groupBy("s_name", ANY_ORDER)
    .agg(len().alias("numwait"))
    .sort(["numwait", "s_name"], [true, false])
    .head(100);
}

export function Q22({ customer, orders }) {
  const balance = col("c_acctbal");
  return customer
    .withColumn(col("c_phone").str.slice(0, 2).alias("cntrycode"))
    .filter(col("cntrycode").isIn(["13", "31", "23", "29", "30", "18", "17"]))
    .filter(asDouble(balance).gt(balance.filter(balance.gt(decimal(0))).mean()))
    .join(orders, on("c_custkey", "o_custkey", "anti"))
    .groupBy("cntrycode", ANY_ORDER)
    .agg(len(), balance.sum())
    .sort("cntrycode");
}
