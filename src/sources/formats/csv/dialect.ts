import { invalidOption, type Options } from "../../files/options.js";

/** How a CSV file separates and quotes its fields. An empty string stands for "none". */
export interface Dialect {
  readonly separator: string;
  readonly quote: string;
  /** What precedes a quote inside quotes. A doubled quote is understood whatever this is. */
  readonly escape: string;
  readonly comment: string;
  readonly nullValue: string;
  readonly trimsStart: boolean;
  readonly trimsEnd: boolean;
  /** Every field is quoted, so that `""` is the only way to leave one out. */
  readonly quotesAll: boolean;
  /** A row of nothing but separators is no row. */
  readonly skipsEmptyRows: boolean;
}

export const DIALECT_OPTION_NAMES = [
  ...["sep", "delimiter", "quote", "escape", "nullValue", "header"],
  ...["ignoreLeadingWhiteSpace", "ignoreTrailingWhiteSpace"],
];

export function separatorOption(options: Options): string | undefined {
  const separator = options.text("sep", "delimiter")?.replaceAll("\\t", "\t");
  if (separator !== undefined && !/^[^\r\n]+$/.test(separator)) {
    throw invalidOption("sep", separator, "one or more characters other than line breaks");
  }
  return separator;
}

/** An option that is one character, or none. */
export function characterOption(options: Options, name: string): string | undefined {
  const character = options.text(name)?.replace("\0", "");
  if (character !== undefined && !/^[!-~]?$/.test(character)) {
    throw invalidOption(name, character, "one visible ASCII character, or empty for none");
  }
  return character;
}

export function usualSeparator(fileName: string): string {
  return /\.tsv(\.gz)?$/i.test(fileName) ? "\t" : ",";
}
