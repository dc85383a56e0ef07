import { EventEmitter } from "node:events";
import { PassThrough, Writable } from "node:stream";

function recorder() {
  const stream = new Writable({
    write(chunk, _, done) {
      stream.text += chunk;
      done();
    },
  });
  return Object.assign(stream, { text: "" });
}

/** Stands in for `process`, and keeps what is written. */
export function fakeTerminal({ isTTY = false, env = {} } = {}) {
  return Object.assign(new EventEmitter(), {
    stdin: Object.assign(new PassThrough(), { isTTY }),
    stdout: recorder(),
    stderr: Object.assign(recorder(), { isTTY }),
    env,
  });
}
