import { QueryError } from "../../../runtime/errors.js";
import { Alias, Attribute, type NamedExpression } from "../../expressions/attribute.js";
import type { Call } from "../../expressions/call.js";
import type { Expression } from "../../expressions/expression.js";
import type { ExpressionSyntax } from "../../sql/syntax.js";
import { namesMatch } from "../../types/settings.js";
import { at } from "../context.js";
import { nestedGenerator } from "../expressions/calls.js";
import { columnName } from "../expressions/naming.js";
import { isGenerator } from "../expressions/placement.js";
import { LateralReference, withFields } from "../expressions/references.js";
import type { NameSyntax, Resolver } from "../expressions/resolver.js";
import { expandStars } from "../expressions/stars.js";
import type { Column } from "../scope.js";
import { type Generation, generationOf } from "./generators.js";

/** The items of a SELECT, with distinct ids. A generator shows in them as its columns. */
export class SelectList {
  readonly items: NamedExpression[] = [];
  readonly columns: Column[] = [];
  readonly generations: Generation[] = [];
  private readonly ids = new Set<number>();
  /** What items further right may name. */
  private readonly aliases: NamedExpression[] = [];
  private readonly resolver: Resolver;

  /** `aliasesColumns` is for grouping sets, where a key's column is not the input's column of that name. */
  constructor(
    syntax: readonly ExpressionSyntax[],
    overInput: Resolver,
    private readonly aliasesColumns: boolean,
  ) {
    this.resolver = overInput.with({ findAlias: (name) => this.findAlias(name) });
    for (const item of expandStars(syntax, overInput)) at(item, () => this.add(item));
  }

  private findAlias({ parts, attributeId }: NameSyntax): Expression | undefined {
    const { settings } = this.resolver;
    const found = this.aliases.filter(({ name }) => namesMatch(name, parts[0], settings));
    if (found.length === 0 || attributeId !== undefined) return undefined;
    if (found.length > 1) {
      throw new QueryError(
        "AMBIGUOUS_LATERAL_COLUMN_ALIAS",
        `\`${parts[0]}\` could mean any of ${found.length} aliases in the SELECT list.`,
      );
    }
    const [item] = found;
    const reference =
      item instanceof Alias
        ? new LateralReference(parts[0], item.dataType, item.nullable, item.id)
        : item.withName(parts[0]);
    return withFields(reference, parts.slice(1), settings);
  }

  private add(syntax: ExpressionSyntax): void {
    const expression = this.resolver.resolve(syntax);
    const names = syntax.kind === "alias" ? syntax.names : [];
    if (isGenerator(expression)) return this.addGenerator(expression, names);
    if (expression.some(isGenerator)) throw nestedGenerator(expression);
    if (names.length > 1) {
      throw new QueryError(
        "MULTI_ALIAS_WITHOUT_GENERATOR",
        `${expression.sql()} is not a generator, so it cannot have the names (${names.join(", ")}).`,
      );
    }
    if (
      syntax.kind === "name" &&
      expression instanceof Attribute &&
      !(expression instanceof LateralReference)
    ) {
      return this.addColumn(expression);
    }
    const alias = new Alias(expression, columnName(syntax, expression));
    this.push(alias, { qualifier: [] });
    if (syntax.kind === "alias" || (syntax.kind === "name" && syntax.parts.length > 1))
      this.aliases.push(alias);
  }

  private addColumn(attribute: Attribute): void {
    const source = this.resolver.scope.columnWithId(attribute.id) ?? { attribute, qualifier: [] };
    if (!this.aliasesColumns && !this.ids.has(attribute.id)) return this.push(attribute, source);
    this.push(new Alias(attribute, attribute.name), {
      qualifier: source.qualifier,
      repeats: source.repeats ?? attribute.id,
      formerIds: [...(source.formerIds ?? []), attribute.id],
    });
  }

  private addGenerator(call: Call, names: readonly string[]): void {
    if (call.children.some((child) => child.some(isGenerator))) throw nestedGenerator(call);
    const generation = generationOf(call, names);
    this.generations.push(generation);
    for (const column of generation.columns) this.push(column, { qualifier: [] });
    this.aliases.push(...generation.columns);
  }

  private push(item: NamedExpression, source: Omit<Column, "attribute"> & Partial<Column>): void {
    const attribute = item.toAttribute();
    this.ids.add(item.id);
    this.items.push(item);
    this.columns.push(source.attribute === attribute ? (source as Column) : { ...source, attribute });
  }
}
