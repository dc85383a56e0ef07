/** Tells when an expression in the SELECT list is one of the keys, though it is written another way. */
import { Call, Rewritten } from "../../expressions/call.js";
import type { Expression } from "../../expressions/expression.js";
import { Lambda, LambdaVariable } from "../../expressions/lambda.js";
import { In } from "../../functions/predicates/in.js";
import { And, Or } from "../../functions/predicates/logic.js";
import { Subquery } from "../../plans/subquery.js";
import type { Located } from "../../sql/syntax.js";

const WORD_OR_STRING = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|\w+|\S/gs;

const keys = new WeakMap<Expression, string>();
const sources = new WeakMap<Subquery, string>();

/** Equal for expressions that differ only in the order of commuting operands or in their lambdas' variables. */
export function canonicalKey(expression: Expression): string {
  const source = expression instanceof Subquery ? sources.get(expression) : undefined;
  if (source === undefined && expression.children.length === 0) return expression.semanticKey;
  const key =
    keys.get(expression) ??
    (source === undefined ? keyOfTree(expression) : keyOfSubquery(expression, source));
  keys.set(expression, key);
  return key;
}

export function withSource(subquery: Subquery, { origin }: Located): Subquery {
  const text = origin?.text.slice(origin.start, origin.end);
  if (text !== undefined && !text.includes("?")) sources.set(subquery, text);
  return subquery;
}

/** Subqueries of one SELECT are alike if their text is, and the outer columns that it names. */
function keyOfSubquery({ children, references }: Expression, text: string): string {
  return JSON.stringify([text.match(WORD_OR_STRING), children.map(canonicalKey), ...references]);
}

function keyOfTree(expression: Expression): string {
  if (expression instanceof Rewritten) return canonicalKey(expression.replacement);
  if (expression instanceof Lambda) return `lambda(${canonicalKey(bodyWithNumberedVariables(expression))})`;
  if (expression instanceof In) {
    return `in(${canonicalKey(expression.operand)};${expression.list.map(canonicalKey).sort().join(",")})`;
  }
  const ordering = asOrdering(expression);
  if (ordering !== undefined) {
    return `${ordering.isStrict ? "<" : "<="}(${canonicalKey(ordering.low)},${canonicalKey(ordering.high)})`;
  }
  const operator = commutingOperator(expression);
  if (operator === undefined) return expression.keyOver(canonicalKey);
  const operandsOf = (node: Expression): readonly Expression[] =>
    operator.isAssociative && commutingOperator(node)?.name === operator.name
      ? node.children.flatMap(operandsOf)
      : [node];
  return `${operator.name}(${expression.children.flatMap(operandsOf).map(canonicalKey).sort().join(",")})`;
}

interface Ordering {
  readonly low: Expression;
  readonly high: Expression;
  readonly isStrict: boolean;
}

/** Reads `a < b`, `b > a` and `NOT a >= b` alike. */
function asOrdering(expression: Expression): Ordering | undefined {
  if (!(expression instanceof Call)) return undefined;
  const { name } = expression.declaration;
  const [left, right] = expression.children;
  if (name === "<" || name === "<=") return { low: left, high: right, isStrict: name === "<" };
  if (name === ">" || name === ">=") return { low: right, high: left, isStrict: name === ">" };
  const negated = name === "not" ? asOrdering(left) : undefined;
  return negated && { low: negated.high, high: negated.low, isStrict: !negated.isStrict };
}

function commutingOperator(expression: Expression): { name: string; isAssociative: boolean } | undefined {
  if (expression instanceof And) return { name: "and", isAssociative: true };
  if (expression instanceof Or) return { name: "or", isAssociative: true };
  if (!(expression instanceof Call)) return undefined;
  const { name, commutes } = expression.declaration;
  return commutes && { name, isAssociative: commutes === "associative" };
}

/** Numbers the variables after those of the lambdas inside, with ids that no real variable has. */
function bodyWithNumberedVariables({ parameters, body }: Lambda): Expression {
  let inner = 0;
  body.forEach((node) => {
    if (node instanceof Lambda) inner += node.parameters.length;
  });
  const numbered = new Map(
    parameters.map(({ id, name, dataType, nullable }, index) => [
      id,
      new LambdaVariable(name, dataType, nullable, -1 - inner - index),
    ]),
  );
  return body.replace((node) => (node instanceof LambdaVariable ? numbered.get(node.id) : undefined));
}
