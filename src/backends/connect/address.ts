/** Spark's connection string: `sc://host:port/;key=value;key=value`. */
import { invalidArgument } from "../../../runtime/argument-errors.js";

const DEFAULT_PORT = 15002;
const FORM = /^sc:\/\/([\w.-]+|\[[\da-f:.]+\])(?::(\d{1,5}))?(?:\/(?:;(.*))?)?$/i;
const PRINTABLE = /^[ -~]+$/;
const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/i;

/** Plain data, so that a worker can be given it. */
export interface Address {
  /** `host:port`, which is all that an error may show. */
  readonly target: string;
  readonly useTls: boolean;
  readonly token: string | undefined;
  readonly userId: string;
  readonly userAgent: string;
  readonly sessionId: string | undefined;
  /** The parameters that Spark does not define, which go with every call. */
  readonly headers: Readonly<Record<string, string>>;
}

/** No error quotes the text, since it may hold a token. The variables are those that Spark's own clients read. */
export function parseAddress(
  text: string,
  environment: Readonly<Record<string, string | undefined>> = {},
): Address {
  const [, host, port = DEFAULT_PORT, parameters = ""] = FORM.exec(text) ?? [];
  if (host === undefined || Number(port) > 0xffff) {
    throw invalidArgument(
      "A connection string has the form sc://host:port, or sc://host:port/;key=value;key=value.",
    );
  }
  const entries = parameters
    .split(";")
    .filter((part) => part !== "")
    .map(parseParameter);
  const variable = (name: string): string | undefined => {
    const value = environment[name]?.trim() || undefined;
    if (value === undefined || PRINTABLE.test(value)) return value;
    throw invalidArgument(`The variable ${name} is not printable ASCII.`);
  };
  const {
    token = variable("SPARK_CONNECT_AUTHENTICATE_TOKEN"),
    user_agent = variable("SPARK_CONNECT_USER_AGENT"),
    use_ssl,
    user_id,
    session_id,
    ...headers
  } = Object.fromEntries(entries);
  if (use_ssl !== undefined && !/^(true|false)$/i.test(use_ssl)) {
    throw invalidArgument("use_ssl is true or false.");
  }
  return {
    target: `${host}:${port}`,
    // A token never leaves the machine in the clear.
    useTls: use_ssl?.toLowerCase() === "true" || (token !== undefined && !LOOPBACK.test(host)),
    token,
    userId: user_id ?? "tungstite",
    userAgent: user_agent ?? "tungstite",
    sessionId: session_id,
    headers,
  };
}

function parseParameter(part: string, index: number): [key: string, value: string] {
  const [, key, encoded] = /^([\w.-]+)=(.+)$/.exec(part) ?? [];
  const value = encoded?.replaceAll(/%([\da-f]{2})/gi, (_, digits: string) =>
    String.fromCharCode(parseInt(digits, 16)),
  );
  if (/-bin$/i.test(key)) {
    throw invalidArgument(
      `Parameter ${index + 1} of the connection string is a binary header, which cannot be sent.`,
    );
  }
  if (value !== undefined && PRINTABLE.test(value)) return [key.toLowerCase(), value];
  throw invalidArgument(
    `Parameter ${index + 1} of the connection string is not key=value in printable ASCII.`,
  );
}
