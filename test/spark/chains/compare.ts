import type { Program, Statement } from "../../api/ported/programs.js";
import { Chain } from "./generate.js";

/** Spark's class for a column that is out of reach differs between its classic and its Connect sessions. */
const withoutClass = (answer: string) => (answer.startsWith("error ") ? "error" : answer);

/** A fault of Spark's own, which leaves nothing to compare with. */
const SPARK_FAULT = /^error (INTERNAL_ERROR|PLAN_VALIDATION_FAILED|SparkException)/;

/** Spark finds a column ambiguous with itself if it was selected under two qualifiers. docs/porting.md says so. */
function isListed(ours: string, theirs: string, earlier: readonly string[]): boolean {
  const selectsOwnColumn = earlier.some((text) => /= f\d\.select\(.*\.col\(/.test(text));
  return selectsOwnColumn && theirs === "error AMBIGUOUS_REFERENCE" && !ours.startsWith("error ");
}

/** In Spark a column that was taken from another DataFrame loses its qualifier. docs/porting.md says so. */
function usesFormerQualifier(
  ours: string,
  theirs: string,
  earlier: readonly string[],
  text: string,
): boolean {
  const isNotFound =
    /^error (UNRESOLVED_COLUMN|CANNOT_RESOLVE_STAR_EXPAND|INVALID_ATTRIBUTE_NAME_SYNTAX)/.test(theirs);
  const takesColumn = earlier.some((each) => /\.(select|unpivot|groupBy)\(.*\b\w\d?\.col\(/.test(each));
  return isNotFound && takesColumn && /"\w\.[\w*]/.test(text) && !ours.startsWith("error ");
}

/** Runs a seed's chain on both sides. Gives the statements up to the first whose answers differ, if one does. */
export async function differenceIn(
  seed: bigint,
  program: Program,
  pySpark: (statement: Statement) => Promise<string>,
) {
  const texts = [];
  for (const statement of new Chain(seed, program).statements()) {
    const [ours, theirs] = await Promise.all([program.answer(statement), pySpark(statement)]);
    if (SPARK_FAULT.test(theirs)) return undefined;
    if (isListed(ours, theirs, texts) || usesFormerQualifier(ours, theirs, texts, statement.text)) {
      return undefined;
    }
    if (withoutClass(ours) !== withoutClass(theirs)) {
      return [`Seed ${seed}`, ...texts, statement.text, `  ours:    ${ours}`, `  PySpark: ${theirs}`].join(
        "\n",
      );
    }
    if (!ours.startsWith("error ")) texts.push(statement.text);
  }
  return undefined;
}
