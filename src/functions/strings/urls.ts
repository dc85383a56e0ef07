import { QueryError } from "../../../runtime/errors.js";
import { regexFor } from "../../../runtime/scalars/strings/regex/regex.js";
import {
  decodeFormValue,
  encodeFormValue,
  parseUrl as parse,
  type Url,
  type UrlPart,
} from "../../../runtime/scalars/strings/url.js";
import type { StringView } from "../../../runtime/scalars/strings/views/string-view.js";
import { urlReader, writeFormDecoded, writeFormEncoded } from "../../../runtime/scalars/strings/views/url.js";
import { STRING } from "../../types/data-type.js";
import { type CallSite, type Implementation, scalar } from "../../expressions/declaration.js";
import { optional } from "../../expressions/parameters.js";

const PARTS = new Map<string, (url: Url) => string | undefined>([
  ["PROTOCOL", (url) => url.scheme],
  ["AUTHORITY", (url) => url.authority],
  ["USERINFO", (url) => url.userInfo],
  ["HOST", (url) => url.host],
  ["PATH", (url) => url.path],
  ["QUERY", (url) => url.query],
  ["FILE", ({ path, query }) => (query === undefined ? path : `${path ?? ""}?${query}`)],
  ["REF", (url) => url.fragment],
]);

function partCutter(call: CallSite): Implementation["onBytes"] {
  const part = call.constant(1);
  const hasKey = call.types.length > 2;
  if (typeof part !== "string" || !PARTS.has(part) || (hasKey && part !== "QUERY")) return undefined;
  return hasKey
    ? (result: StringView, url: StringView, _: StringView, key: StringView) =>
        urlReader().cutParameter(result, url, key)
    : (result: StringView, url: StringView) => urlReader().cutPart(result, url, part as UrlPart);
}

function partExtractor(call: CallSite, failsOnInvalid: boolean): Implementation {
  return {
    returns: STRING,
    nullable: true,
    onBytes: partCutter(call),
    mayDecline: true,
    evaluate(text: string, part: string, key?: string) {
      if (key !== undefined && part !== "QUERY") return null;
      const url = parse(text);
      if (url === undefined && failsOnInvalid) {
        throw new QueryError("INVALID_URL", `'${text}' is not a URL. \`try_parse_url\` gives NULL instead.`);
      }
      const found = (url && PARTS.get(part)?.(url)) ?? null;
      if (key === undefined || found === null) return found;
      // Spark reads the key as a regular expression.
      return regexFor(`(&|^)${key}=([^&]*)`).first(found)?.[2] ?? null;
    },
  };
}

const URL_PARAMETERS = { url: STRING, part: STRING, key: optional(STRING) };

export const parseUrl = scalar({
  name: "parse_url",
  doc: "A part of a URL: PROTOCOL, AUTHORITY, USERINFO, HOST, PATH, QUERY, FILE or REF; with a key, that parameter of the QUERY.",
  examples: [
    ["parse_url('https://example.com/a?b=7', 'HOST'), parse_url('/a?b=7', 'QUERY', 'b')", "example.com\t7"],
  ],
  foldsLate: true,
  parameters: URL_PARAMETERS,
  bind: (call) => partExtractor(call, call.settings.ansi),
});

export const tryParseUrl = scalar({
  name: "try_parse_url",
  doc: "`parse_url`, but NULL for text that is not a URL.",
  examples: [["try_parse_url('no such thing', 'PATH')", "NULL"]],
  foldsLate: true,
  parameters: URL_PARAMETERS,
  bind: (call) => partExtractor(call, false),
});

export const urlEncode = scalar({
  name: "url_encode",
  doc: "The text as an HTML form encodes it.",
  examples: [["url_encode('a b&é')", "a+b%26%C3%A9"]],
  foldsLate: true,
  parameters: { text: STRING },
  returns: STRING,
  evaluate: encodeFormValue,
  onBytes: writeFormEncoded,
});

export const urlDecode = scalar({
  name: "url_decode",
  doc: "Undoes `url_encode`.",
  examples: [["url_decode('a+b%26%C3%A9')", "a b&é"]],
  foldsLate: true,
  parameters: { text: STRING },
  returns: STRING,
  onBytes: writeFormDecoded,
  mayDecline: true,
  evaluate(text: string) {
    const decoded = decodeFormValue(text);
    if (decoded !== null) return decoded;
    throw new QueryError("CANNOT_DECODE_URL", `In '${text}', a % is not followed by two hexadecimal digits.`);
  },
});

export const tryUrlDecode = scalar({
  name: "try_url_decode",
  doc: "`url_decode`, but NULL for text with a broken escape.",
  examples: [["try_url_decode('100%')", "NULL"]],
  foldsLate: true,
  parameters: { text: STRING },
  returns: STRING,
  nullable: true,
  evaluate: decodeFormValue,
  onBytes: writeFormDecoded,
  mayDecline: true,
});
