/** The command's options, and its help. */
import { Command, InvalidArgumentError, Option } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { OUTPUT_FORMATS, type OutputFormat } from "./formats.js";
import type { Terminal } from "./terminal.js";

export type Script = { readonly text: string } | { readonly path: string };
type Pair = readonly [key: string, value: string];

export interface Arguments {
  /** From -e and -f, in the order given. */
  readonly scripts: readonly Script[];
  readonly table?: readonly string[];
  readonly option?: readonly Pair[];
  readonly conf?: readonly Pair[];
  readonly remote?: string;
  readonly format: OutputFormat;
  readonly maxRows?: number;
  readonly escapeFormulas?: boolean;
  readonly explain?: boolean;
  readonly codegen?: boolean;
  readonly timing?: boolean;
  readonly execution?: "auto" | "compiled" | "interpreted";
  readonly threads?: number;
  readonly memoryLimit?: number;
}

const EXAMPLES = `
With neither -e nor -f, statements come from standard input: a shell, if that is a terminal.

Examples:
  tungstite -t sales=sales.csv -e "SELECT region, sum(amount) FROM sales GROUP BY ALL"
  tungstite -e 'SELECT * FROM parquet.\`logs/*.parquet\` LIMIT 5' --format jsonl
  cat people.json | tungstite -t people=- -f report.sql --format csv > report.csv

Exit status: 0 for success, 1 for a failed query, 2 for a wrong call.`;

/** Throws commander's error, having printed what there is to say, for a wrong call and for --help. */
export function parseArguments(argv: readonly string[], { stdout, stderr }: Terminal): Arguments {
  const scripts: Script[] = [];
  const command = new Command("tungstite")
    .description("Run Spark SQL over Parquet, CSV, JSON and Arrow files.")
    .option("-e, --execute <sql>", "run statements, separated by semicolons", (text) =>
      scripts.push({ text }),
    )
    .option("-f, --file <path>", "run the statements in a file; - is standard input", (path) =>
      scripts.push({ path }),
    )
    .option(
      "-t, --table <name=path>",
      "make a file, folder or glob a table; - is standard input, and csv:path names the format",
      repeated((text) => text),
    )
    .option(
      "-o, --option <table.key=value>",
      "a reader option for a table, such as sales.sep=';'",
      repeated(pair),
    )
    .option("-c, --conf <key=value>", "a Spark setting, such as spark.sql.ansi.enabled=false", repeated(pair))
    .addOption(
      new Option("--format <format>", "how results are printed").choices(OUTPUT_FORMATS).default("table"),
    )
    .option("--max-rows <count>", "rows that a table shows (default: all, and 100 in the shell)", count)
    .option("--escape-formulas", "in CSV and TSV, keep a spreadsheet from reading strings as formulas")
    .option("--explain", "print each query's plans before its result")
    .option("--codegen", "print the JavaScript that each query ran before its result")
    .option("--timing", "print how long each statement took (always on in the shell)")
    .addOption(
      new Option("--execution <mode>", "how queries run").choices(["auto", "compiled", "interpreted"]),
    )
    .option("--threads <count>", "threads for one query (default: the machine's)", count)
    .option("--memory-limit <size>", "working memory for one query, such as 512m or 2g", byteSize)
    .option(
      "--remote <address>",
      "run on a Spark cluster, such as sc://host:15002; paths are then the cluster's",
    )
    .version(manifest.version)
    .addHelpText("after", EXAMPLES)
    .showHelpAfterError("Try tungstite --help.")
    .configureOutput({
      writeOut: (text) => stdout.write(text),
      // A wrong call is quoted, and may hold a connection string.
      writeErr: (text) => stderr.write(text.replaceAll(/;token=[^;'\s]*/gi, ";token=<token>")),
    })
    .exitOverride()
    .allowExcessArguments()
    .parse(argv, { from: "user" });
  if (command.args.length > 0) {
    command.error(
      `error: '${command.args[0]}' follows no option. Put -e before SQL, -f before a script and -t before data.`,
    );
  }
  return { ...command.opts<Omit<Arguments, "scripts">>(), scripts };
}

function repeated<Item>(parse: (text: string) => Item): (text: string, earlier?: Item[]) => Item[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}

function pair(text: string): Pair {
  const equals = text.indexOf("=");
  if (equals < 1) throw new InvalidArgumentError("Expected key=value.");
  return [text.slice(0, equals), text.slice(equals + 1)];
}

function count(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Expected a whole number above 0.");
  return Number(text);
}

function byteSize(text: string): number {
  const match = /^([1-9]\d*)([kmg]?)b?$/.exec(text.toLowerCase());
  if (match === null) throw new InvalidArgumentError("Expected bytes, or a whole number before k, m or g.");
  return Number(match[1]) * 1024 ** ["", "k", "m", "g"].indexOf(match[2]);
}
