import { checkPushedLength } from "../../collections/limits.js";
import { QueryError } from "../../../errors.js";
import { nextIndex } from "../code-points.js";
import { checkTextLength } from "../limits.js";
import { endOfMatch, type Regex } from "./regex.js";

/** Java's `split`, keeping empty parts at the end. A positive `limit` is the most parts that it makes. */
export function splitAt(text: string, delimiter: Regex, limit: number): string[] {
  if (delimiter.pattern === "" && text !== "") return splitCharacters(text, limit);
  if (delimiter.literal !== undefined) return splitAtText(text, delimiter.literal, limit);
  const parts: string[] = [];
  let from = 0;
  delimiter.forEachMatch(text, 0, (match) => {
    if (parts.length === limit - 1) return false;
    if (endOfMatch(match) === 0) return true;
    checkPushedLength(parts.push(text.slice(from, match.index)), "split");
    from = endOfMatch(match);
    return true;
  });
  parts.push(text.slice(from));
  return parts;
}

function splitAtText(text: string, delimiter: string, limit: number): string[] {
  const parts: string[] = [];
  let from = 0;
  for (
    let at = text.indexOf(delimiter);
    at >= 0 && parts.length !== limit - 1;
    at = text.indexOf(delimiter, from)
  ) {
    checkPushedLength(parts.push(text.slice(from, at)), "split");
    from = at + delimiter.length;
  }
  parts.push(text.slice(from));
  return parts;
}

function splitCharacters(text: string, limit: number): string[] {
  const parts: string[] = [];
  for (let from = 0; from < text.length;) {
    const end = parts.length === limit - 1 ? text.length : nextIndex(text, from);
    checkPushedLength(parts.push(text.slice(from, end)), "split");
    from = end;
  }
  return parts;
}

/** Literal texts, and the numbers of the groups that go between them. */
type Replacement = readonly (string | number)[];

/** Java's syntax: `$1` and `${name}` stand for groups, and a backslash takes the next character literally. */
export function parseReplacement(text: string, { syntax, pattern }: Regex): Replacement {
  const invalid = (token: string): QueryError =>
    new QueryError(
      "INVALID_REGEXP_REPLACE",
      `In the replacement '${text}', ${token} stands for no character and no group of '${pattern}'.`,
    );

  return Array.from(text.matchAll(/[^\\$]+|\\.?|\$(?:\d+|\{\w+\})?/gs)).flatMap(([token]): Replacement => {
    if (token === "\\" || token === "$") throw invalid(token);
    if (token.startsWith("\\")) return [token.slice(1)];
    if (!token.startsWith("$")) return [token];
    if (token.startsWith("${")) {
      const index = syntax.groupNames.get(token.slice(2, -1));
      if (index === undefined) throw invalid(token);
      return [index];
    }
    let end = 2;
    while (end < token.length && Number(token.slice(1, end + 1)) <= syntax.groupCount) end++;
    const index = Number(token.slice(1, end));
    if (index > syntax.groupCount) throw invalid(token);
    return [index, token.slice(end)];
  });
}

/** The replacement is asked for at the first match, so that without one a faulty replacement does no harm. */
export function replaceMatches(
  text: string,
  regex: Regex,
  replacement: () => Replacement,
  start: number,
): string {
  let result = "";
  let from = 0;
  regex.forEachMatch(text, start, (match) => {
    result += text.slice(from, match.index);
    for (const part of replacement()) {
      result += typeof part === "string" ? part : (match[part] ?? "");
      checkTextLength(result.length, "regexp_replace");
    }
    from = endOfMatch(match);
  });
  return result + text.slice(from);
}
