import type { ExpressionSyntax } from "../../sql/syntax.js";
import type { Settings } from "../../types/settings.js";
import { Column, type ColumnOrLiteral, literalColumn } from "../column.js";

type Branch = readonly [condition: Column, result: Column];

/** A CASE that can take more branches. They are kept in a list, so that a long chain needs no deep recursion. */
export class OpenCase extends Column {
  readonly #branches: readonly Branch[];

  constructor(branches: readonly Branch[]) {
    super((settings) => caseSyntax(branches, undefined, settings));
    this.#branches = branches;
  }

  override when(condition: Column, value: ColumnOrLiteral): Column {
    return new OpenCase([...this.#branches, [literalColumn(condition), literalColumn(value)]]);
  }

  override otherwise(value: ColumnOrLiteral): Column {
    const result = literalColumn(value);
    return new Column((settings) => caseSyntax(this.#branches, result, settings));
  }
}

function caseSyntax(
  branches: readonly Branch[],
  otherwise: Column | undefined,
  settings: Settings,
): ExpressionSyntax {
  return {
    kind: "case",
    branches: branches.map(([condition, result]) => ({
      when: condition.syntax(settings),
      then: result.syntax(settings),
    })),
    otherwise: otherwise?.syntax(settings),
  };
}
