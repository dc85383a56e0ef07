import { firstMatch } from "../../../codegen/branches.js";
import { code, invoke, term } from "../../../codegen/code.js";
import type { Operand } from "../../../codegen/operand.js";
import { newView, poolReader, toView } from "../../../codegen/strings.js";
import { QueryError } from "../../../runtime/errors.js";
import { regexFor } from "../../../runtime/scalars/strings/regex/regex.js";
import {
  decodeFormValue,
  encodeFormValue,
  parseUrl as parse,
  type Url,
  type UrlPart,
} from "../../../runtime/scalars/strings/url.js";
import { cutAnswer, UNREAD } from "../../../runtime/scalars/strings/views/pool-urls.js";
import type { StringView } from "../../../runtime/scalars/strings/views/string-view.js";
import { urlReader, writeFormDecoded, writeFormEncoded } from "../../../runtime/scalars/strings/views/url.js";
import { STRING } from "../../types/data-type.js";
import {
  type CallSite,
  type Implementation,
  type InlineSite,
  scalar,
} from "../../expressions/declaration.js";
import { optional } from "../../expressions/parameters.js";
import { fromView } from "../../expressions/representation.js";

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

/** Spark reads a key as a regular expression, in which these stand for themselves. */
const PLAIN_KEY = /^[\w-]*$/;

function onConstantPart(
  call: CallSite,
): Pick<Implementation, "onBytes" | "mayDecline" | "generate" | "helpers"> {
  const [part, key] = [call.constant(1), call.constant(2)];
  const hasKey = call.types.length > 2;
  if (typeof part !== "string" || !PARTS.has(part)) return {};
  if (hasKey && (part !== "QUERY" || typeof key !== "string" || !PLAIN_KEY.test(key))) return {};
  return {
    onBytes: hasKey
      ? (result: StringView, url: StringView, _: StringView, name: StringView) =>
          urlReader().cutParameter(result, url, name)
      : (result: StringView, url: StringView) => urlReader().cutPart(result, url, part as UrlPart),
    mayDecline: true,
    helpers: { cutAnswer },
    generate: (site) => generateFromPool(site, part as UrlPart),
  };
}

function generateFromPool(
  { builder, operands, helper, callOnBytes }: InlineSite,
  part: UrlPart,
): Operand | undefined {
  const [url, , ...keys] = operands;
  if (url.representation.kind !== "pooled") return undefined;
  const scan = builder.scratch("urls", { scratch: "urls", part });
  const answer = builder.constant(
    "span",
    invoke(code`${scan}.answerAt`, poolReader(builder, url.representation.pool), url.value),
  );
  const cut = (): Operand => {
    const args = [newView(builder), toView(builder, url), answer, ...keys.map((key) => toView(builder, key))];
    return fromView(builder.constant("part", invoke(helper("cutAnswer"), ...args)), true);
  };
  return firstMatch(builder, [() => ({ condition: term`${answer} !== ${UNREAD}`, result: cut })], () =>
    callOnBytes(operands),
  );
}

function partExtractor(call: CallSite, failsOnInvalid: boolean): Implementation {
  return {
    returns: STRING,
    nullable: true,
    ...onConstantPart(call),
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
