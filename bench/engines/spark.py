"""Runs Spark in local mode, on loopback, for `Peer`."""

import json
import os
import sys
import time

os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
from pyspark.sql import SparkSession

threads = sys.argv[1]
spark = (
    SparkSession.builder.master(f"local[{threads}]")
    .config("spark.driver.bindAddress", "127.0.0.1")
    .config("spark.driver.host", "127.0.0.1")
    .config("spark.driver.memory", "6g")
    .config("spark.log.level", "OFF")
    .config("spark.sql.session.timeZone", "UTC")
    .config("spark.sql.shuffle.partitions", threads)
    .config("spark.ui.enabled", "false")
    .config("spark.ui.showConsoleProgress", "false")
    .getOrCreate()
)


def answer(request):
    if request["kind"] == "open":
        for table, path in request["tables"].items():
            frame = spark.read.parquet(path).cache()
            frame.count()
            frame.createOrReplaceTempView(table)
    if request["kind"] != "run":
        return {}
    began = time.perf_counter()
    rows = spark.sql(request["sql"]).collect()
    milliseconds = (time.perf_counter() - began) * 1000
    return {"milliseconds": milliseconds, "rows": [[None if v is None else str(v) for v in row] for row in rows]}


for line in sys.stdin:
    try:
        reply = answer(json.loads(line))
    except Exception as error:
        reply = {"error": str(error).strip().split("\n")[0]}
    print(json.dumps(reply), flush=True)
spark.stop()
