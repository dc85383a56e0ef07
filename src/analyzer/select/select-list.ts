import { QueryError } from "../../../runtime/errors.js";
import { remembered } from "../../../runtime/memo.js";
import { Alias, Attribute, type NamedExpression } from "../../expressions/attribute.js";
import type { Expression } from "../../expressions/expression.js";
import { Pattern } from "../../expressions/patterns.js";
import { idsOf } from "../../plans/logical-plan.js";
import type { ExpressionSyntax } from "../../sql/syntax.js";
import { namesMatch } from "../../types/settings.js";
import { at, type QueryContext } from "../context.js";
import { findFunction, nestedGenerator } from "../expressions/calls.js";
import { columnName } from "../expressions/naming.js";
import { isGenerator } from "../expressions/placement.js";
import { LateralReference, readsOuter, selectedBy, withFields } from "../expressions/references.js";
import type { NameSyntax, Resolver } from "../expressions/resolver.js";
import { expandStars, isEveryColumn } from "../expressions/stars.js";
import { type Column, identityOf } from "../scope.js";
import { type Generation, generationOf } from "./generators.js";

/** The items of a SELECT, with distinct ids. A generator shows in them as its columns. */
export class SelectList {
  readonly items: NamedExpression[] = [];
  readonly columns: Column[] = [];
  /** Each comes after those whose columns it reads. */
  readonly generations: Generation[] = [];
  /** Columns mostly come in the order of their ids, and while they do, none can be a repeat. */
  private highestId = 0;
  private ids: Set<number> | undefined = undefined;
  /** What items further right may name, by their names in lower case. */
  private readonly aliases = new Map<string, Alias[]>();
  /** Any item may name a generator's columns, so generators are resolved on demand. */
  private readonly generators = new Map<ExpressionSyntax, Generation | "waiting" | "resolving">();
  private readonly resolver: Resolver;

  /** `aliasesColumns` is for grouping sets, where a key's column is not the input's column of that name. */
  constructor(
    syntax: readonly ExpressionSyntax[],
    overInput: Resolver,
    private readonly aliasesColumns: boolean,
  ) {
    this.resolver = overInput.with({ findAlias: (name) => this.findAlias(name) });
    for (const item of syntax) {
      if (callsGenerator(item, overInput.context)) this.generators.set(item, "waiting");
    }
    for (const item of syntax) {
      if (isEveryColumn(item)) overInput.scope.columns.forEach((column) => this.addColumn(column));
      else expandStars([item], overInput).forEach((each) => at(each, () => this.add(each)));
    }
  }

  private findAlias({ parts, attributeId }: NameSyntax): Expression | undefined {
    if (attributeId !== undefined) return undefined;
    const { settings } = this.resolver;
    const [name, ...fields] = parts;
    const aliases = (this.aliases.get(name.toLowerCase()) ?? []).filter((alias) =>
      namesMatch(alias.name, name, settings),
    );
    const found = aliases.length > 0 ? aliases : this.generatedColumns(name);
    if (found.length === 0) return undefined;
    if (found.length > 1) {
      throw new QueryError(
        aliases.length > 0 ? "AMBIGUOUS_LATERAL_COLUMN_ALIAS" : "AMBIGUOUS_REFERENCE",
        `\`${name}\` could mean any of ${found.length} columns of the SELECT list.`,
      );
    }
    const [{ dataType, nullable, id }] = found;
    const Reference = aliases.length > 0 ? LateralReference : Attribute;
    return withFields(new Reference(name, dataType, nullable, id), fields, settings);
  }

  private generatedColumns(name: string): Attribute[] {
    const matches = (candidate: string): boolean => namesMatch(candidate, name, this.resolver.settings);
    return [...this.generators.keys()]
      .filter(
        (item) =>
          this.generators.get(item) !== "resolving" && (item.kind !== "alias" || item.names.some(matches)),
      )
      .flatMap((item) => this.generationFor(item).columns)
      .filter((column) => matches(column.name));
  }

  private generationFor(item: ExpressionSyntax): Generation {
    const known = this.generators.get(item);
    if (typeof known === "object") return known;
    this.generators.set(item, "resolving");
    const call = this.resolver.resolve(item);
    if (!isGenerator(call) || call.children.some((child) => child.holds(Pattern.Generator))) {
      throw nestedGenerator(call);
    }
    const generation = generationOf(call, item.kind === "alias" ? item.names : []);
    this.generators.set(item, generation);
    this.generations.push(generation);
    return generation;
  }

  private add(syntax: ExpressionSyntax): void {
    if (this.generators.has(syntax)) {
      for (const attribute of this.generationFor(syntax).columns) {
        this.addColumn({ attribute, qualifier: [] });
      }
      return;
    }
    const expression = this.resolver.resolve(syntax);
    if (expression.holds(Pattern.Generator)) throw nestedGenerator(expression);
    if (syntax.kind === "alias" && syntax.names.length > 1) {
      throw new QueryError(
        "MULTI_ALIAS_WITHOUT_GENERATOR",
        `${expression.sql()} is not a generator, so it cannot have the names (${syntax.names.join(", ")}).`,
      );
    }
    if (
      syntax.kind === "name" &&
      expression instanceof Attribute &&
      !(expression instanceof LateralReference)
    ) {
      const source = this.resolver.scope.columnWithId(expression.id) ?? {
        attribute: expression,
        qualifier: [],
      };
      const column = selectedBy(syntax, source);
      return this.addColumn(column.attribute === expression ? column : { ...column, attribute: expression });
    }
    const alias = new Alias(expression, columnName(syntax, expression));
    this.push(alias, { attribute: alias.toAttribute(), qualifier: [] });
    const repeatsAlias = expression instanceof LateralReference;
    if (syntax.kind !== "alias" && (repeatsAlias || readsOuter(expression))) return;
    remembered(this.aliases, alias.name.toLowerCase(), () => []).push(alias);
  }

  private addColumn(source: Column): void {
    const { attribute } = source;
    if (!this.aliasesColumns && !this.hasItem(attribute.id)) return this.push(attribute, source);
    const alias = new Alias(attribute, attribute.name);
    this.push(alias, {
      attribute: alias.toAttribute(),
      qualifier: source.qualifier,
      repeats: identityOf(source),
      formerIds: [...(source.formerIds ?? []), attribute.id],
    });
  }

  private hasItem(id: number): boolean {
    if (id > this.highestId) return false;
    this.ids ??= idsOf(this.items);
    return this.ids.has(id);
  }

  private push(item: NamedExpression, column: Column): void {
    this.highestId = Math.max(this.highestId, item.id);
    this.ids?.add(item.id);
    this.items.push(item);
    this.columns.push(column);
  }
}

function callsGenerator(item: ExpressionSyntax, context: QueryContext): boolean {
  const call = item.kind === "alias" ? item.operand : item;
  return call.kind === "call" && (call.declaration ?? findFunction(call.name, context))?.kind === "generator";
}
