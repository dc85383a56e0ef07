/** A function whose regular expression is a constant runs on bytes, with a matcher that is generated for it. */
import { choose } from "../../../codegen/code.js";
import { AS_VIEW, present } from "../../../codegen/operand.js";
import { requiredText } from "../../../codegen/regex/analysis.js";
import { canGenerateMatcher, generateMatcher } from "../../../codegen/regex/matcher.js";
import { containsInPool, EMPTY_VIEW, toView } from "../../../codegen/strings.js";
import { QueryError } from "../../../runtime/errors.js";
import { remembered } from "../../../runtime/memo.js";
import type { Regex } from "../../../runtime/scalars/strings/regex/regex.js";
import { ByteRegex } from "../../../runtime/scalars/strings/views/regex.js";
import type { CallSite, Implementation } from "../../expressions/declaration.js";

/** A shorter text is in too many strings to be worth a search of its own. */
const SHORTEST_SOUGHT_TEXT = 2;

/** A constant argument, parsed. A faulty one is an error only once a row meets it. */
export function parsedConstant<Parsed>(
  call: CallSite,
  index: number,
  parse: (text: string) => Parsed,
): Parsed | undefined {
  const text = call.constant(index);
  try {
    return typeof text === "string" ? parse(text) : undefined;
  } catch (error) {
    if (error instanceof QueryError) return undefined;
    throw error;
  }
}

const byteRegexes = new WeakMap<Regex, ByteRegex | undefined>();

export function byteRegexOf(regex: Regex | undefined): ByteRegex | undefined {
  if (regex === undefined) return undefined;
  const { syntax } = regex;
  return remembered(byteRegexes, regex, () =>
    canGenerateMatcher(syntax) ? new ByteRegex(syntax.groupCount, () => generateMatcher(syntax)) : undefined,
  );
}

/**
 * For a function that gives one result for all texts without a match. Stored strings are first searched, a block at a
 * time, for a text that the pattern requires, and those that lack it are taken to be empty.
 */
export function afterSearchOfPool({ syntax }: Regex): Implementation["generate"] {
  const required = requiredText(syntax.root);
  if (required.length < SHORTEST_SOUGHT_TEXT) return undefined;
  return ({ builder, operands: [text, ...rest], callOnBytes }) => {
    const mayMatch = containsInPool(builder, text, required);
    if (mayMatch === undefined) return undefined;
    const candidate = builder.constant("candidate", choose(mayMatch, toView(builder, text), EMPTY_VIEW));
    return callOnBytes([present(candidate, AS_VIEW), ...rest]);
  };
}
