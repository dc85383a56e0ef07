// Drives the playground, and so the browser build, in Chromium. CHROMIUM names the program if it is not on the PATH.
// SCREENSHOT names a file for a picture of the page.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { Session } from "tungstite";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { scratchProject } from "../support.js";

const MARKUP = "<img src=x onerror=alert(1)>";

function findChromium() {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
    names.map((name) => join(folder, name)),
  );
  return process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
}

let browser;
beforeAll(async () => {
  browser = await chromium.launch({
    executablePath: findChromium(),
    args: ["--disable-background-networking"],
  });
});
afterAll(() => browser?.close());

describe.each([
  ["compiled", []],
  ["under a policy that forbids eval", ["--forbid-eval"]],
])("%s", (_, flags) => {
  const isCompiled = flags.length === 0;
  const pageErrors = [];
  let server;
  let page;

  const finished = () => page.locator("#stop:disabled").waitFor();
  const cells = () => page.locator("#rows td").allTextContents();

  async function start(sql) {
    await page.fill("#sql", sql);
    await page.click("#run");
  }

  async function upload(name, buffer) {
    await page.setInputFiles("#file", { name, mimeType: "application/octet-stream", buffer });
    await page.locator("#tables strong", { hasText: name.split(".")[0] }).waitFor();
    await finished();
  }

  beforeAll(async () => {
    server = spawn(process.execPath, ["examples/playground/serve.js", "--port", "0", ...flags]);
    const [banner] = await once(server.stdout, "data");
    page = await browser.newPage({ viewport: { width: 1440, height: 860 } });
    page.setDefaultTimeout(30_000);
    page.on("pageerror", (error) => pageErrors.push(error));
    await page.goto(/http\S+/.exec(banner)[0]);
    await page.locator("#interpreted-time", { hasText: "ms" }).or(page.locator("#error:visible")).waitFor();
  });

  afterAll(async () => {
    server?.kill();
    await page?.close();
    expect(pageErrors).toEqual([]);
  });

  it("shows the sample's rows, plan and code", async () => {
    expect(await page.locator("#rows tr").count()).toBe(17);
    expect(await page.textContent("#plan")).toContain(isCompiled ? "HashAggregate" : "Interpreted, because");
    expect(await page.textContent("#code")).toContain(isCompiled ? "function stage(" : "No code");
    if (!isCompiled || process.env.SCREENSHOT === undefined) return;
    await page.click("#run");
    await finished();
    await page.screenshot({ path: process.env.SCREENSHOT });
  });

  it("computes exactly", async () => {
    await start("SELECT sum(id), ~max(id), 9007199254740993 + 2, 0.1 + 0.2 FROM range(1000)");
    await finished();
    expect(await cells()).toEqual(["499500", "-1000", "9007199254740995", "0.3"]);
  });

  it.each([
    ["parquet", { compression: "snappy" }],
    ["parquet", { compression: "gzip" }],
    ["arrow", {}],
    ["json", {}],
  ])("reads %s with %j", async (format, options) => {
    const name = `${format}_${options.compression ?? "plain"}.${format}`;
    const folder = join(scratchProject(), "table");
    await (
      await new Session().sql("SELECT id, hex(id + 10) AS s FROM range(2)")
    ).write[format](folder, options);
    const file = readdirSync(folder).find((each) => each.endsWith(format));
    await upload(name, readFileSync(join(folder, file)));
    expect(await cells()).toEqual(["0", "A", "1", "B"]);
  });

  it("keeps markup in a file or a query as text", async () => {
    await upload("marked.csv", Buffer.from(`id,${MARKUP}\n1,${MARKUP}\n`));
    expect(await cells()).toEqual(["1", MARKUP]);
    expect(await page.locator("img").count()).toBe(0);
    await start(`SELECT ${MARKUP}`);
    await finished();
    expect(await page.textContent("#error")).toContain(MARKUP);
    expect(await page.locator("img").count()).toBe(0);
  });

  it("stops an endless query", async () => {
    await start("SELECT max(id % 7) FROM range(1000000000000)");
    await page.click("#stop");
    await finished();
    expect(await page.textContent("#error")).toBe("Stopped.");
  });
});
