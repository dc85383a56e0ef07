// One query from end to end: its plan, the JavaScript that it compiles to, and its rows.
import { fileURLToPath } from "node:url";
import { Session } from "tungstite";

const spark = new Session();
const readings = await spark.read.csv(fileURLToPath(new URL("readings.csv", import.meta.url)), {
  schema: "time TIMESTAMP, device STRING, flags INT, kilowatt_hours DECIMAL(6,2)",
  header: true,
});
readings.createOrReplaceTempView("readings");

// In `flags`, bit 0 says that the device was running, and bits 4 and 5 hold its mode.
const query = `
SELECT (flags >> 4) & 3 AS mode, count(*) AS readings, sum(kilowatt_hours) AS energy
FROM readings
WHERE flags & 1 = 1
GROUP BY mode
ORDER BY mode`;

const energyByMode = await spark.sql(query);
// Running first lets the listing show the code that ran, which is specialised to the data.
await energyByMode.collect();

console.log(`== Query ==${query}\n`);
energyByMode.explain();
energyByMode.debug.codegen();
console.log("== Result ==");
await energyByMode.show();
await spark.close();
