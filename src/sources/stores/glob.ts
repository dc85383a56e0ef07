import { QueryError } from "../../../runtime/errors.js";

export function isGlob(text: string): boolean {
  return /[*?[{]/.test(text);
}

/** Matches one file or folder name against `*`, `?`, `[a-z]`, `[!a-z]` and `{this,that}`. */
export function globPattern(glob: string): RegExp {
  let braces = 0;
  const source = glob.replace(/\\.|\[[^\]]+\]|\*+|[^\w]/gsu, (token) => {
    if (token.startsWith("*")) return ".*";
    if (token === "?") return ".";
    if (token.length > 2 && token.startsWith("[")) return token.replace(/^\[!/, "[^");
    if (token === "{") {
      braces++;
      return "(?:";
    }
    if (braces > 0 && token === ",") return "|";
    if (braces > 0 && token === "}") {
      braces--;
      return ")";
    }
    return `\\u{${token.codePointAt(/^\\./s.test(token) ? 1 : 0)?.toString(16)}}`;
  });
  try {
    return new RegExp(`^${source}$`, "su");
  } catch (cause) {
    throw new QueryError("PATH_NOT_FOUND", `\`${glob}\` is not a valid glob pattern.`, { cause });
  }
}
