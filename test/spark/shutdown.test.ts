import { expect, test } from "vitest";
import { Session } from "../../src/index.js";

const pid = Number(process.env.SPARK_SERVER_PID);

test.runIf(pid > 0)("killing the server in mid-result is an error", async () => {
  const spark = await Session.connect(process.env.SPARK_REMOTE);
  const frame = await spark.sql("SELECT * FROM range(0, 50000000, 1, 500)");
  let count = 0;
  const readAll = async () => {
    for await (const rows of frame.stream()) {
      if (count === 0) process.kill(pid, "SIGKILL");
      count += rows.length;
    }
  };
  await expect(readAll()).rejects.toMatchObject({ errorClass: "CONNECTION_FAILED" });
  expect(count).toBeGreaterThan(0);
  await spark.close();
});
