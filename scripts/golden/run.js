/** Runs the cases of a golden file in one session, and gives each a verdict. */
import { readGoldenFile } from "./files.js";

export const VERDICTS = [
  "right", // The same rows and types, or an error of the same class.
  "wrong", // Other rows or types, or rows where Spark fails.
  "refused", // An error where Spark gives rows.
  "otherError",
  "order", // The same rows in another order, under ORDER BY.
  "otherNames", // Right but for the names of the columns; it counts as right too.
  "setupFailed", // A statement that prepares for the queries. These are not scored.
];

const TIME_LIMIT_MS = 20_000;
const SETUP_WORDS = new Set(["CREATE", "DROP", "INSERT", "RESET", "SET", "TRUNCATE"]);
/** These never match an error that Spark leaves unnamed: they say that we did not get that far. */
const OWN_SHORTCOMINGS = new Set(["INTERNAL_ERROR", "UNRESOLVED_ROUTINE", "UNSUPPORTED_FEATURE"]);
const TOKEN = /--.*|\/\*[^]*?\*\/|'(?:\\[^]|[^'\\])*'|\w+|[()]/g;

/** The words of a statement that are outside all parentheses, comments and strings. */
function outerWords(sql) {
  const words = [];
  let depth = 0;
  for (const token of sql.match(TOKEN) ?? []) {
    if (token === "(") depth++;
    else if (token === ")") depth--;
    else if (depth === 0 && /^\w/.test(token)) words.push(token.toUpperCase());
  }
  return words;
}

const isSetup = (sql) => SETUP_WORDS.has(outerWords(sql)[0]);
export const isSorted = (sql) => outerWords(sql).join(" ").includes("ORDER BY");

/** A line for each row, as the spark-sql shell prints it. */
export async function linesOf(frame, signal) {
  const rows = await frame.collect({ rows: "arrays", values: "text", signal });
  return rows.map((row) => row.map((cell) => cell ?? "NULL").join("\t"));
}

/** Generated names may hold any character, so a recorded schema cannot be split into its columns. */
function typesMatch(recorded, schema) {
  const types = schema.fields.map(({ dataType }) => dataType.simpleString().replaceAll(/\W/g, "\\$&"));
  return new RegExp(`^struct<${types.map((type) => `.*?:${type}`).join(",")}>$`, "s").test(recorded);
}

function judgeRows(lines, { sql, output, isLoose }) {
  const text = lines.join("\n").trimEnd();
  if (text === output) return "right";
  const canonical = (rows) => {
    const all = rows.split("\n").map((line) => (isLoose ? line.trim() : line));
    return all
      .filter((line) => line !== "")
      .sort()
      .join("\n");
  };
  const sorted = lines.toSorted().join("\n").trimEnd();
  if (canonical(text) !== canonical(output) && sorted !== output) return "wrong";
  return !isLoose && isSorted(sql) ? "order" : "right";
}

function judgeResult(schema, lines, expected) {
  const sameNames = expected.schema === "?" || expected.schema === schema.simpleString();
  if (expected.failure !== undefined || !(sameNames || typesMatch(expected.schema, schema))) return "wrong";
  const verdict = judgeRows(lines, expected);
  return verdict === "right" && !sameNames ? "otherNames" : verdict;
}

function judgeError(error, { failure }) {
  if (failure === undefined) return "refused";
  const [errorClass] = error.errorClass?.split(".") ?? ["INTERNAL_ERROR"];
  const matches =
    failure.errorClass === undefined ? !OWN_SHORTCOMINGS.has(errorClass) : errorClass === failure.errorClass;
  return matches ? "right" : "otherError";
}

async function runQuery(session, expected) {
  try {
    const frame = await session.sql(expected.sql);
    const lines = await linesOf(frame, AbortSignal.timeout(TIME_LIMIT_MS));
    const actual = [frame.schema.simpleString(), ...lines].join("\n");
    return { verdict: judgeResult(frame.schema, lines, expected), expected, actual };
  } catch (error) {
    return { verdict: judgeError(error, expected), expected, actual: error.message };
  }
}

async function runSetup(session, expected) {
  try {
    await session.sql(expected.sql);
    return [];
  } catch (error) {
    return expected.failure === undefined
      ? [{ verdict: "setupFailed", expected, actual: error.message }]
      : [];
  }
}

/** A session starts as those of Spark's own tests do: in Los Angeles, with ANSI mode on. */
export const GOLDEN_CONFIG = { "spark.sql.session.timeZone": "America/Los_Angeles" };

export async function runGoldenFile(Session, path, { execution, folding }) {
  const config = { ...GOLDEN_CONFIG };
  if (!folding) config["spark.sql.optimizer.excludedRules"] = "ConstantFolding";
  const session = new Session({ execution, config });
  const outcomes = [];
  try {
    for (const expected of readGoldenFile(path)) {
      outcomes.push(
        ...(isSetup(expected.sql) ? await runSetup(session, expected) : [await runQuery(session, expected)]),
      );
    }
  } finally {
    await session.close();
  }
  return outcomes;
}

export function describeOutcome({ verdict, expected, actual }) {
  return [verdict, expected.sql, "-- Spark:", expected.schema, expected.output, "-- Tungstite:", actual].join(
    "\n",
  );
}
