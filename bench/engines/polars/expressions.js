import polars from "nodejs-polars";

const { lit } = polars;
export const { col, len, when } = polars;

// The binding makes every number a double, and would cast whole columns to match. These keep the columns' types.
export const int = (value) => lit(value).cast(polars.Int32);
export const ints = (values) => lit(polars.Series("", values, polars.Int32));
export const decimal = (value) => lit(value).cast(polars.Decimal(15, 2));
export const date = (text) => lit(text).cast(polars.Date);

/** A quotient of Polars's decimals keeps only two places. */
export const asDouble = (value) => value.cast(polars.Float64);

export const is = (name, text) => col(name).eq(lit(text));
export const between = (name, low, high) => col(name).gtEq(low).and(col(name).ltEq(high));
export const during = (name, first, end) =>
  col(name)
    .gtEq(date(first))
    .and(col(name).lt(date(end)));
export const on = (leftOn, rightOn, how = "inner") => ({ leftOn, rightOn, how });

/** By default the binding keeps groups in the order of their first rows, which costs time. */
export const ANY_ORDER = { maintainOrder: false };

export const discountedPrice = col("l_extendedprice").mul(decimal(1).sub(col("l_discount")));
