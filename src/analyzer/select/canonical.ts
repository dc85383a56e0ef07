import { Call, Rewritten } from "../../expressions/call.js";
import type { Expression } from "../../expressions/expression.js";
import { Lambda, LambdaVariable } from "../../expressions/lambda.js";
import { And, Or } from "../../expressions/predicates/logic.js";

const COMMUTATIVE = new Set(["+", "*", "&", "|", "^", "=", "<=>", "greatest", "least"]);

const canonicalForms = new WeakMap<Expression, Expression>();

/** Equal for expressions that differ only in the order of commuting operands or in their lambdas' variables. */
export function canonicalKey(expression: Expression): string {
  return canonical(expression).semanticKey;
}

function canonical(expression: Expression): Expression {
  if (expression.children.length === 0) return expression;
  let form = canonicalForms.get(expression);
  if (form === undefined) {
    form = normalized(expression);
    canonicalForms.set(expression, form);
  }
  return form;
}

function normalized(expression: Expression): Expression {
  if (expression instanceof Rewritten) return canonical(expression.replacement);
  if (expression instanceof Lambda) return withNumberedVariables(expression).mapChildren(canonical);
  const form = expression.mapChildren(canonical);
  const commutes =
    form instanceof And ||
    form instanceof Or ||
    (form instanceof Call && COMMUTATIVE.has(form.declaration.name));
  if (!commutes) return form;
  return form.withChildren([...form.children].sort((a, b) => (a.semanticKey < b.semanticKey ? -1 : 1)));
}

/** Numbers the variables after those of the lambdas inside, with ids that no real variable has. */
function withNumberedVariables({ parameters, body }: Lambda): Lambda {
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
  const renumbered = body.replace((node) =>
    node instanceof LambdaVariable ? numbered.get(node.id) : undefined,
  );
  return new Lambda([...numbered.values()], renumbered);
}
