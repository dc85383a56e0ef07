import type { Captured, CodeBuilder } from "./builder.js";
import { choose, code, type Code, FALSE, lines, not, term, TRUE } from "./code.js";
import {
  commonRepresentation,
  convert,
  declareFor,
  type Operand,
  placeholder,
  type Representation,
  staysInWords,
} from "./operand.js";

/** Generates a branch's test, and returns its condition with a way to generate the branch's result. */
export type Branch = () => { readonly condition: Code; readonly result: () => Operand };

type CapturedBranch = Captured<{ readonly condition: Code; readonly outcome: Captured<Operand> }>;

/** More source than this is spread over several functions, to stay within what V8 optimises. */
const MAX_INLINE_SOURCE = 12_000;
const MAX_NESTED_CHOICES = 8;

/** The result of the first branch whose condition holds. Nothing after it, and no other result, is evaluated. */
export function firstMatch(
  builder: CodeBuilder,
  branches: readonly Branch[],
  otherwise: () => Operand,
): Operand {
  const captured = [...branches, () => ({ condition: TRUE, result: otherwise })].map((branch) =>
    builder.capture(() => {
      const { condition, result } = branch();
      return { condition, outcome: builder.capture(result) };
    }),
  );
  const outcomes = captured.map((branch) => branch.result.outcome.result);
  const representation = commonRepresentation(outcomes);
  const nullable = outcomes.some((outcome) => outcome.isNull !== FALSE);

  const isPlain = ({ statements, result }: CapturedBranch): boolean =>
    statements.length === 0 && result.outcome.statements.length === 0;
  const isOneValue = !nullable && !staysInWords(outcomes, representation);
  if (isOneValue && captured.length <= MAX_NESTED_CHOICES && captured.every(isPlain)) {
    return asChoices(builder, captured, representation);
  }
  const groups = groupBySize(captured);
  return groups.length === 1
    ? asBlock(builder, captured, representation, nullable)
    : asFunctions(builder, groups, representation, nullable);
}

function asChoices(
  builder: CodeBuilder,
  branches: CapturedBranch[],
  representation: Representation,
): Operand {
  const value = branches.reduceRight(
    (rest, { result }) =>
      choose(result.condition, convert(builder, result.outcome.result, representation), rest),
    placeholder(representation),
  );
  return { value, isNull: FALSE, representation };
}

function asBlock(
  builder: CodeBuilder,
  branches: readonly CapturedBranch[],
  representation: Representation,
  nullable: boolean,
): Operand {
  const outcomes = branches.map(({ result }) => result.outcome.result);
  const { value, assign } = declareFor(builder, "choice", outcomes, representation);
  const isNull = nullable ? builder.mutable("choiceIsNull", FALSE) : FALSE;
  const label = builder.variable("branches");
  builder.block(code`${label}:`, () => {
    emitBranches(builder, branches, (outcome, isLast) => {
      if (outcome.isNull !== TRUE) assign(outcome);
      if (outcome.isNull !== FALSE) builder.emit(code`${isNull} = ${outcome.isNull};`);
      if (!isLast) builder.emit(code`break ${label};`);
    });
  });
  return { value, isNull, representation };
}

/** Each function returns the value, `null` for NULL, or `undefined` when none of its branches holds. */
function asFunctions(
  builder: CodeBuilder,
  groups: readonly (readonly CapturedBranch[])[],
  representation: Representation,
  nullable: boolean,
): Operand {
  const found = builder.mutable("found", code`undefined`);
  for (const group of groups) {
    const { statements } = builder.capture(() => {
      emitBranches(builder, group, (outcome) => {
        const value = convert(builder, outcome, representation);
        builder.emit(code`return ${choose(not(outcome.isNull), value, code`null`)};`);
      });
    });
    builder.emit(code`if (${found} === undefined) ${found} = ${builder.outline("branches", statements)};`);
  }
  if (!nullable) return { value: found, isNull: FALSE, representation };
  return {
    value: term`${found} ?? ${placeholder(representation)}`,
    isNull: term`${found} === null`,
    representation,
  };
}

function emitBranches(
  builder: CodeBuilder,
  branches: readonly CapturedBranch[],
  deliver: (outcome: Operand, isLast: boolean) => void,
): void {
  branches.forEach(({ statements, result: { condition, outcome } }, index) => {
    builder.emit(...statements);
    builder.when(condition, () => {
      builder.emit(...outcome.statements);
      deliver(outcome.result, index === branches.length - 1);
    });
  });
}

function groupBySize(branches: readonly CapturedBranch[]): CapturedBranch[][] {
  const groups: CapturedBranch[][] = [[]];
  let size = 0;
  for (const branch of branches) {
    if (size > MAX_INLINE_SOURCE) {
      groups.push([]);
      size = 0;
    }
    const { condition, outcome } = branch.result;
    size += lines([...branch.statements, condition, ...outcome.statements, outcome.result.value]).text.length;
    groups[groups.length - 1].push(branch);
  }
  return groups;
}
