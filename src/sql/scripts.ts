/** Text that holds several statements. A semicolon in a string or a comment ends nothing. */
import { tokenize } from "../types/text/lexer.js";

export interface ScriptStatement {
  readonly text: string;
  /** Its offset in the script. */
  readonly start: number;
}

/** Leaves out the statements that are empty or only comments. */
export function* splitStatements(script: string): Iterable<ScriptStatement> {
  let start: number | undefined;
  let end = 0;
  for (const token of tokenize(script)) {
    if (token.key !== ";" && token.kind !== "end") {
      start ??= token.start;
      end = token.end;
    } else if (start !== undefined) {
      yield { text: script.slice(start, end), start };
      start = undefined;
    }
  }
}

/** Whether no statement is still waiting for its semicolon. */
export function isComplete(script: string): boolean {
  return (tokenize(script).at(-2)?.key ?? ";") === ";";
}

/** In upper case. */
export function firstWord(statement: string): string {
  return /^\w*/.exec(statement)?.[0].toUpperCase() ?? "";
}

/** The same statements without comments and line breaks. */
export function onOneLine(script: string): string {
  const spaced = tokenize(script).map(({ text, start }, index, tokens) => {
    const gap = index > 0 && tokens[index - 1].end < start ? " " : "";
    return gap + text.replaceAll("\n", "\\n");
  });
  return spaced.join("").trim();
}
