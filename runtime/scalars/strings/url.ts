/** URLs as `java.net.URI` reads them (RFC 2396), which is stricter than `URL` and normalises nothing. */
import { hexToBytes } from "../numbers/radix.js";
import { decodeUtf8 } from "../../utf8.js";
import { INT_MAX } from "../../values.js";

export interface Url {
  readonly scheme?: string | undefined;
  readonly authority?: string | undefined;
  readonly userInfo?: string | undefined;
  readonly host?: string | undefined;
  readonly path?: string | undefined;
  readonly query?: string | undefined;
  readonly fragment?: string | undefined;
}

export type UrlPart = "PROTOCOL" | "AUTHORITY" | "USERINFO" | "HOST" | "PATH" | "QUERY" | "FILE" | "REF";

/** The members of a character class. */
export const NEVER_IN_URL = String.raw`\p{Cc}\p{Z}"<>\\\^\x60\{\|\}`;

const BROKEN_ESCAPE = /%(?![\da-f]{2})/i;
const NEVER_ALLOWED = new RegExp(`[${NEVER_IN_URL}]`, "u");
const PARTS =
  /^(?:(?<scheme>[^:/?#]*):)?(?<body>(?:\/\/(?<authority>[^/?#]*))?(?<path>[^?#]*)(?:\?(?<query>[^#]*))?)(?:#(?<fragment>[^#]*))?$/;
const SERVER = /^(?:(?<userInfo>[^@[\]]*)@)?(?<host>\[[^\]]*\]|[^:@]+)(?::(?<port>\d*))?$/;
const BRACKET = /[[\]]/;

/** `undefined` if the text is not a URL. */
export function parseUrl(text: string): Url | undefined {
  if (NEVER_ALLOWED.test(text) || text.indexOf("#") !== text.lastIndexOf("#")) return undefined;
  // The zone of an IPv6 address follows a bare percent sign.
  if (BROKEN_ESCAPE.test(text.replace(/^([^?#[]*\[[\da-f:.]+)%/i, "$1"))) return undefined;
  const parts: Partial<Record<string, string>> = PARTS.exec(text)?.groups ?? {};
  const { scheme, body = "", authority, path = "", query, fragment } = parts;
  if (scheme !== undefined) {
    if (!/^[a-z][a-z\d+.-]*$/i.test(scheme) || body === "") return undefined;
    if (!body.startsWith("/")) return { scheme, fragment };
  }
  if (BRACKET.test(path) || (body === "//" && fragment === undefined)) return undefined;
  if (authority === undefined || authority === "") return { scheme, path, query, fragment };

  const server = parseServer(authority);
  if (server === undefined && BRACKET.test(authority)) return undefined;
  return { scheme, authority, ...server, path, query, fragment };
}

function parseServer(authority: string): Pick<Url, "userInfo" | "host"> | undefined {
  const parts: Partial<Record<string, string>> = SERVER.exec(authority)?.groups ?? {};
  const { userInfo, host, port } = parts;
  if (host === undefined || Number(port) > INT_MAX) return undefined;
  const isValid = host.startsWith("[") ? isIpv6(host.slice(1, -1)) : isIpv4(host) || isHostName(host);
  return isValid ? { userInfo, host } : undefined;
}

function isIpv4(host: string): boolean {
  return /^\d+(?:\.\d+){3}$/.test(host) && host.split(".").every((byte) => Number(byte) <= 255);
}

function isIpv6(address: string): boolean {
  const bare = address.replace(/%[\w.]+$/, "");
  const tail = bare.slice(bare.lastIndexOf(":") + 1);
  const halves = (isIpv4(tail) ? `${bare.slice(0, -tail.length)}0:0` : bare).split("::");
  const groups = halves.flatMap((half) => (half === "" ? [] : half.split(":")));
  const isComplete = halves.length === 1 ? groups.length === 8 : halves.length === 2 && groups.length < 8;
  return isComplete && groups.every((group) => /^[\da-f]{1,4}$/i.test(group));
}

function isHostName(host: string): boolean {
  const labels = host.replace(/\.$/, "").split(".");
  const endsWell = labels.length === 1 || /^[a-z]/i.test(labels[labels.length - 1]);
  return endsWell && labels.every((label) => /^(?!-)[a-z\d-]+$/i.test(label) && !label.endsWith("-"));
}

/** The encoding of HTML forms. */
export function encodeFormValue(text: string): string {
  return encodeURIComponent(text.replaceAll(/\p{Surrogate}/gu, "?")).replaceAll(/%20|[!'()~]/g, (found) =>
    found === "%20" ? "+" : `%${found.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}

export function decodeFormValue(text: string): string | null {
  if (BROKEN_ESCAPE.test(text)) return null;
  return text
    .replaceAll("+", " ")
    .replaceAll(/(?:%..)+/g, (escapes) => decodeUtf8(hexToBytes(escapes.replaceAll("%", "")) as Uint8Array));
}
