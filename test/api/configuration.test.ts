import { expect, test } from "vitest";
import { openSession } from "./support.js";

const { conf } = openSession();

test.each([
  ["app.colour", undefined],
  ["spark.sql.session.timeZone", "UTC"],
])("%s falls back only while it is not set", (key, ownDefault) => {
  expect([conf.get(key), conf.get(key, "CET")]).toEqual([ownDefault, "CET"]);
  conf.set(key, "EET");
  expect([conf.get(key), conf.get(key, "CET")]).toEqual(["EET", "EET"]);
  conf.unset(key);
  expect(conf.get(key)).toBe(ownDefault);
});
