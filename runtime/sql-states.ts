const CLASSES_BY_STATE: Readonly<Record<string, readonly string[]>> = {
  "0A000": ["UNSUPPORTED_FEATURE"],
  "22003": ["ARITHMETIC_OVERFLOW"],
  "42601": ["PARSE_SYNTAX_ERROR"],
  "54000": ["LIMIT_EXCEEDED"],
  XX000: ["INTERNAL_ERROR"],
};

/** The standard's state for an error that has no more specific one. */
const GENERAL_ERROR = "HY000";

export function sqlStateOf(errorClass: string): string {
  const [topLevel] = errorClass.split(".");
  const entry = Object.entries(CLASSES_BY_STATE).find(([, classes]) => classes.includes(topLevel));
  return entry?.[0] ?? GENERAL_ERROR;
}
