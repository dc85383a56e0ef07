// Serves the playground on loopback. Any static host will do: give it page/, with dist/browser/ as page/tungstite/.
import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

const PAGE = new URL("page/", import.meta.url);
const LIBRARY = new URL("dist/browser/", import.meta.resolve("tungstite/package.json"));
const TYPES = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript" };

/** The pattern admits one plain file name, so no request leaves the two folders. */
function fileFor(path) {
  const [, inLibrary, name] = /^\/(tungstite\/)?([\w-]+\.(?:html|css|js))$/.exec(path) ?? [];
  return name && fileURLToPath(new URL(name, inLibrary ? LIBRARY : PAGE));
}

const { values: options } = parseArgs({
  options: { port: { type: "string", default: "8000" }, "forbid-eval": { type: "boolean", default: false } },
});
const scripts = options["forbid-eval"] ? "'self'" : "'self' 'unsafe-eval'";
const policy = `default-src 'self'; img-src data:; script-src ${scripts}`;

const server = createServer(async ({ url }, response) => {
  const [path] = url.split("?");
  const file = fileFor(path === "/" ? "/index.html" : path);
  const body = file && (await readFile(file).catch(() => undefined));
  if (body === undefined) return response.writeHead(404).end();
  const type = `${TYPES[extname(file)]}; charset=utf-8`;
  return response.writeHead(200, { "content-type": type, "content-security-policy": policy }).end(body);
});
await once(server.listen(Number(options.port), "127.0.0.1"), "listening");
console.log(`The playground is at http://127.0.0.1:${server.address().port}/`);
