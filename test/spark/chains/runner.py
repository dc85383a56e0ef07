"""Runs the programs of test/api/ported/programs.ts on PySpark: a line of JSON in, a line of JSON out."""
import json
import logging
import operator
import os
import re
import sys

from pyspark.errors import PySparkException
from pyspark.sql import SparkSession, Window, functions as F
from pyspark.sql.connect.column import Column
from pyspark.sql.connect.dataframe import DataFrame, DataFrameNaFunctions

logging.disable()

# Python's operators and names, under those of the Java API.
OPERATORS = dict(
    plus="add", minus="sub", multiply="mul", divide="truediv", mod="mod",
    equalTo="eq", notEqual="ne", gt="gt", geq="ge", lt="lt", leq="le", and_="and_", or_="or_",
)
for method, name in OPERATORS.items():
    setattr(Column, method, lambda self, other, name=name: getattr(operator, name)(self, other))
Column.startsWith = Column.startswith
Column.endsWith = Column.endswith
DataFrame.col = DataFrame.__getitem__
DataFrame.except_ = DataFrame.subtract
F.not_ = operator.invert


def drop_missing(self, how="any", subset=None):
    return self.df.dropna(thresh=how, subset=subset) if isinstance(how, int) else self.df.dropna(how, subset=subset)


DataFrameNaFunctions.drop = drop_missing
DataFrameNaFunctions.replace = lambda self, subset, pairs: self.df.replace(pairs, subset=None if subset == "*" else subset)

# PySpark sends a token without TLS only to a host of this name.
spark = SparkSession.builder.remote(os.environ.pop("SPARK_REMOTE").replace("127.0.0.1", "localhost")).create()
spark.conf.set("spark.sql.session.timeZone", "UTC")
names = dict(
    spark=spark, F=F, col=F.col, lit=F.lit, expr=F.expr, Window=Window, mapOf=dict,
    null=None, true=True, false=False, NaN=float("nan"),
)


def as_python(text):
    text = re.sub(r"\.(and|or|not|except)\(", r".\1_(", text)
    return re.sub(r"\(([\w, ]*)\) =>", r"lambda \1:", text)


def as_strings(frame):
    positions = [f"_{position}" for position in range(len(frame.columns))]
    return frame.toDF(*positions).select([F.col(name).cast("string") for name in positions])


def result_of(text, shows=None):
    name, expression = re.fullmatch(r"(?:(\w+) = )?(.*)", text).groups("_")
    try:
        frame = names[name] = eval(as_python(expression), names)
        if shows is None:
            return {}
        # A filter or a sort would give its input's columns without being analysed.
        columns = frame.select("*").dtypes
        return {"columns": columns, "rows": [] if shows == "columns" else as_strings(frame).collect()}
    except PySparkException as error:
        return {"error": error.getCondition() or type(error).__name__}
    except Exception as error:
        return {"error": repr(error)}


for line in sys.stdin:
    print(json.dumps(result_of(**json.loads(line))), flush=True)
spark.stop()
