import { namedAfter } from "../../../codegen/operand.js";
import type { Task } from "../../../runtime/scheduling/task.js";
import { Alias, Attribute, type NamedExpression, withoutAlias } from "../../expressions/attribute.js";
import type { Expression } from "../../expressions/expression.js";
import { idsOf, listOf } from "../../plans/logical-plan.js";
import type { QueryRun } from "../query-run.js";
import { extended, type FusedOperator } from "../stages/pipeline.js";
import {
  type Consumer,
  type OrderWaiver,
  type PhysicalPlan,
  readsStrings,
  UnaryExec,
} from "./physical-plan.js";
import { filtersThrough, type KeyFilter } from "./scan/key-filter.js";

export class ProjectExec extends UnaryExec {
  readonly output: readonly Attribute[];

  constructor(
    private readonly columns: readonly NamedExpression[],
    child: PhysicalPlan,
  ) {
    super(child);
    this.output = columns.map((column) => column.toAttribute());
  }

  /** Renames the columns of a projection below in place, as an aggregation's results usually are. */
  static over(columns: readonly NamedExpression[], child: PhysicalPlan): ProjectExec {
    const renames =
      child instanceof ProjectExec && columns.every((column) => withoutAlias(column) instanceof Attribute);
    if (!renames || !child.columns.every((column) => column.deterministic)) {
      return new ProjectExec(columns, child);
    }
    const definitions = new Map(child.columns.map((column) => [column.id, withoutAlias(column)]));
    const defined = columns.map((column) => {
      const result = definitions.get((withoutAlias(column) as Attribute).id) as Expression;
      return result instanceof Attribute && result.id === column.id
        ? result
        : new Alias(result, column.name, column.id);
    });
    return new ProjectExec(defined, child.child);
  }

  produce(run: QueryRun, filters: readonly KeyFilter[], consume: Consumer): Task {
    // Dropping rows early would change which of them gets which random number.
    const isDeterministic = this.columns.every((column) => column.deterministic);
    const operator = projectOperator(this.columns);
    const below = isDeterministic ? filtersThrough(filters, this.columns) : [];
    return this.child.produce(run, below, (pipeline) => consume(extended(pipeline, operator)));
  }

  override waiveOrder(waiver: OrderWaiver): void {
    const { columns } = this;
    if (!columns.every((column) => column.deterministic)) return;
    const sources = columns.filter(({ id }) => waiver.among?.has(id)).map(withoutAlias);
    const computed = columns.map(withoutAlias).filter((column) => !(column instanceof Attribute));
    this.child.waiveOrder({
      among: waiver.among && idsOf(sources.filter((source) => source instanceof Attribute)),
      readsStrings: waiver.readsStrings || readsStrings(computed),
    });
  }

  describe(): string {
    return `Project ${listOf(this.columns)}`;
  }
}

export function projectOperator(columns: readonly NamedExpression[]): FusedOperator {
  const computed = columns.filter((column) => column instanceof Alias);
  return {
    expressions: computed.map((alias) => alias.child),
    fanOut: 1,
    describe: () => `Project ${listOf(columns)}`,
    projection: columns,
    consume(stage, next) {
      stage.preload(computed);
      // An alias may take over the id of a column that another expression still reads.
      const operands = computed.map((alias) =>
        namedAfter(stage.builder, alias.name, stage.generate(alias.child)),
      );
      computed.forEach((alias, index) => stage.bind(alias.toAttribute(), operands[index]));
      next();
    },
  };
}
