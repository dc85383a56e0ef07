/** A DataFrame's syntax tree as a plan for Spark, a relation for each transformation. */
import { internalError, unsupported } from "../../../runtime/errors.js";
import type { Analyzed } from "../../analyzer/index.js";
import type { ExpressionSyntax, PivotSyntax, QuerySyntax, SelectSyntax } from "../../sql/syntax.js";
import type { Settings } from "../../types/settings.js";
import { named, PARTITION_HINTS, withoutAlias } from "../../sql/syntax-builders.js";
import { columnMessage, pairedKeys, type Step } from "./columns.js";
import { literalMessage } from "./data-types.js";
import { ExpressionWriter } from "./expressions.js";
import { leafMessage } from "./leaves.js";
import type { Message } from "./messages.js";

const JOIN_TYPES = { inner: 1, full: 2, left: 3, right: 4, anti: 5, semi: 6, cross: 7 };
const SET_OPERATORS = { intersect: 1, union: 2, except: 3 };
const GROUPINGS = { expression: 1, rollup: 2, cube: 3, pivot: 4 };

export function relationMessage(query: Analyzed, settings: Settings): Message {
  let lastPlanId = 0;
  const stepOf = (analyzed: Analyzed): Step => {
    const inputs = inputsOf(analyzed.syntax).map(stepOf);
    const planId = ++lastPlanId;
    const body =
      inputs.length === 0 ? leafMessage(analyzed) : new Transformation(analyzed, inputs, settings).write();
    return { planId, analyzed, inputs, relation: { ...body, common: { planId } } };
  };
  return stepOf(query).relation;
}

function inputsOf(syntax: QuerySyntax): Analyzed[] {
  return childrenOf(syntax).map((child) => {
    if (child.kind === "analyzed") return child.relation as Analyzed;
    throw internalError(`The input of a transformation is a ${child.kind}, not a DataFrame.`);
  });
}

function childrenOf(syntax: QuerySyntax): readonly QuerySyntax[] {
  if (syntax.kind === "join") return [syntax.left, syntax.right];
  if (syntax.kind === "setOperation") return syntax.inputs;
  if (syntax.kind === "select") return syntax.from ? [syntax.from] : [];
  return "input" in syntax ? [syntax.input] : [];
}

class Transformation {
  private readonly expressions: ExpressionWriter;
  private readonly input: Message;

  constructor(
    private readonly analyzed: Analyzed,
    private readonly inputs: readonly Step[],
    private readonly settings: Settings,
  ) {
    this.input = inputs[0].relation;
    this.expressions = new ExpressionWriter(settings, (name) => {
      const column = columnMessage(name, inputs, settings);
      if (column !== undefined) return column;
      throw unsupported(
        `On a cluster, using one of several columns named \`${name.parts[0]}\` before toDF() renames them`,
      );
    });
  }

  write(): Message {
    const { syntax } = this.analyzed;
    const { input, inputs } = this;
    const { write, sortOrder } = this.expressions;
    switch (syntax.kind) {
      case "select":
        return this.select(syntax);
      case "aliased":
        return { alias: { input, name: syntax.name } };
      case "sort":
        return {
          sort: { input, order: syntax.order.map(sortOrder), isGlobal: syntax.withinPartitions !== true },
        };
      case "limit":
        return syntax.limit
          ? { limit: { input, count: Number(constant(syntax.limit).value) } }
          : { offset: { input, count: Number(constant(syntax.offset!).value) } };
      case "sample":
        return {
          sample: { input, fraction: syntax.fraction, seed: String(syntax.seed) },
        };
      case "deduplicate":
        return { distinct: { input, names: syntax.names, onAllColumns: syntax.names === undefined } };
      case "join": {
        const { type, on, using } = syntax;
        return {
          join: {
            left: input,
            right: inputs[1].relation,
            type: JOIN_TYPES[type],
            on: on && write(pairedKeys(on, inputs)),
            using,
          },
        };
      }
      case "setOperation": {
        const operation = { operator: SET_OPERATORS[syntax.operator], all: syntax.all };
        return inputs
          .map((step) => step.relation)
          .reduce((left, right) => ({ setOperation: { left, right, ...operation } }));
      }
      case "pivot":
        return this.pivot(syntax);
      case "unpivot": {
        const { ids = [], groups, nameColumn, valueNames } = syntax;
        const items = groups.map(({ columns: [value], label }) =>
          write(label === undefined ? value : named(value, label)),
        );
        return {
          unpivot: { input, ids: ids.map(write), values: { items }, nameColumn, valueColumn: valueNames[0] },
        };
      }
      default:
        throw internalError(`No transformation makes a ${syntax.kind}.`);
    }
  }

  private select(syntax: SelectSyntax): Message {
    const { items, where, groupBy, hints } = syntax;
    let { input } = this;
    for (const hint of hints) input = this.hinted(input, hint);
    if (where !== undefined) input = { filter: { input, condition: this.expressions.write(where) } };
    if (groupBy !== undefined) input = this.aggregate(input, syntax);
    else if (!isEverything(items)) {
      input = this.projectByPosition(input, items) ?? { project: { input, items: this.items(items) } };
    }
    return input;
  }

  private hinted(input: Message, { name, args }: SelectSyntax["hints"][number]): Message {
    if (args.length === 0) return { hint: { input, name } };
    const count = constant(args[0]).value ?? undefined;
    const keys = args.slice(1).map(this.expressions.write);
    if (keys.length > 0) return { repartitionByKeys: { input, keys, count } };
    return { repartition: { input, count, shuffle: name === PARTITION_HINTS.repartition } };
  }

  /** Computed columns go under the names that they have here, by which later steps know them. */
  private items(items: readonly ExpressionSyntax[]): Message[] {
    const { output } = this.analyzed.plan;
    const isOneEach = items.length === output.length && items.every(({ kind }) => kind !== "star");
    return items.map((item, index) => {
      const hasName = item.kind === "name" || item.kind === "alias";
      return this.expressions.write(isOneEach && !hasName ? named(item, output[index].name) : item);
    });
  }

  /** Picks among columns that no name tells apart. */
  private projectByPosition(input: Message, items: readonly ExpressionSyntax[]): Message | undefined {
    const columns = this.inputs[0].analyzed.plan.output;
    const picked = items.map(withoutAlias).filter((item) => item.kind === "name");
    const positions = picked.map(({ attributeId }) => columns.findIndex(({ id }) => id === attributeId));
    if (picked.length < items.length || positions.includes(-1)) return undefined;
    if (picked.every((name) => columnMessage(name, this.inputs, this.settings) !== undefined)) {
      return undefined;
    }
    const names = columns.map((_, position) => `_${position}`);
    const renamed = this.analyzed.plan.output.map(({ name }, index) =>
      named({ kind: "name", parts: [names[positions[index]]] }, name),
    );
    return { project: { input: { rename: { input, names } }, items: renamed.map(this.expressions.write) } };
  }

  /** Spark puts the keys before the aggregates. Where the items do not start with them, they are dropped again. */
  private aggregate(input: Message, { items, groupBy = [] }: SelectSyntax): Message {
    const keys = groupBy.flatMap((element) =>
      element.kind === "expression" ? [element.expression] : (element.sets.flat() as ExpressionSyntax[]),
    );
    const kind = groupBy[0]?.kind ?? "expression";
    if (kind === "groupingSets") throw internalError("No transformation makes grouping sets.");
    const grouping = GROUPINGS[kind];
    const written = this.items(items);
    if (keys.every((key, index) => key.kind === "literal" || key === withoutAlias(items[index] ?? key))) {
      return {
        aggregate: {
          input,
          grouping,
          keys: written.slice(0, keys.length),
          aggregates: written.slice(keys.length),
        },
      };
    }
    const names = keys.map((_, index) => `_tungstite_key_${index}`);
    const extraKeys = keys.map((key, index) => this.expressions.write(named(key, names[index])));
    return {
      drop: { input: { aggregate: { input, grouping, keys: extraKeys, aggregates: written } }, names },
    };
  }

  private pivot({ groupBy = [], aggregates, columns, values }: PivotSyntax): Message {
    const { write } = this.expressions;
    const literals = values.map(constant).map(({ value, type }) => literalMessage(value, type));
    const aggregate = {
      input: this.input,
      grouping: GROUPINGS.pivot,
      keys: groupBy.map(write),
      aggregates: aggregates.map(write),
      pivot: { column: write(columns[0]), values: literals },
    };
    return { rename: { input: { aggregate }, names: this.analyzed.plan.output.map(({ name }) => name) } };
  }
}

function isEverything([first, ...others]: readonly ExpressionSyntax[]): boolean {
  return (
    others.length === 0 &&
    first?.kind === "star" &&
    first.qualifier.length === 0 &&
    first.except === undefined
  );
}

function constant(syntax: ExpressionSyntax): Extract<ExpressionSyntax, { kind: "literal" }> {
  const operand = withoutAlias(syntax);
  if (operand.kind === "literal") return operand;
  throw unsupported("On a cluster, a pivot value that is not a plain constant");
}
