/** Work that is shared: one plan with several readers. */
import { type Attribute, newId } from "../expressions/attribute.js";
import { Pattern } from "../expressions/patterns.js";
import { listOf, type LogicalPlan } from "./logical-plan.js";
import { LeafPlan, PlanNode } from "./plan-node.js";
import { patternsSeenFromOutside, subqueryPlansOf } from "./subquery.js";

/** A query that may be read in several places: one named by WITH, a view, or a DataFrame. It reads no outer column. */
export class CommonTable {
  private readonly id = newId();

  constructor(
    private readonly name: string,
    /** As it was first made. Once a `With` defines the table, that has the plan which runs. */
    readonly plan: LogicalPlan,
  ) {}

  /** A new reader of all its columns, with ids of its own. */
  scan(): CommonTableScan {
    const { output } = this.plan;
    return new CommonTableScan(
      this,
      output.map((column) => column.withNewId()),
      output,
    );
  }

  toString(): string {
    return `${this.name}#${this.id}`;
  }
}

/** Reads a common table. `columns` has the table's own attribute for each attribute of the output. */
export class CommonTableScan extends LeafPlan {
  readonly kind = "commonTableScan";

  constructor(
    readonly table: CommonTable,
    readonly output: readonly Attribute[],
    readonly columns: readonly Attribute[],
    readonly estimatedRows = 1,
  ) {
    super([], Pattern.CommonTable | patternsSeenFromOutside(table.plan));
  }

  /** Where its columns are among those that the table's definition gives. */
  ordinalsIn(stored: readonly Attribute[]): number[] {
    const ordinals = new Map(stored.map(({ id }, ordinal) => [id, ordinal]));
    return this.columns.map(({ id }) => ordinals.get(id) as number);
  }

  withExpressions(): LogicalPlan {
    return this;
  }

  override withDeclared(replace: (attribute: Attribute) => Attribute): LogicalPlan {
    return new CommonTableScan(this.table, this.output.map(replace), this.columns, this.estimatedRows);
  }

  describe(): string {
    return `CommonTableScan ${listOf(this.output)} ${this.table}`;
  }
}

/**
 * Defines the common tables that were not inlined. Each runs at most once, and reads only those before it.
 * The optimizer makes it, and only at the root.
 */
export class With extends PlanNode {
  readonly kind = "with";
  readonly output: readonly Attribute[];

  constructor(
    readonly definitions: ReadonlyMap<CommonTable, LogicalPlan>,
    readonly body: LogicalPlan,
  ) {
    super([...definitions.values(), body], []);
    this.output = body.output;
  }

  withChildren(children: readonly LogicalPlan[]): LogicalPlan {
    const tables = [...this.definitions.keys()];
    return new With(new Map(tables.map((table, index) => [table, children[index]])), children[tables.length]);
  }

  withExpressions(): LogicalPlan {
    return this;
  }

  describe(): string {
    return `With ${listOf([...this.definitions.keys()])}`;
  }
}

/** The scans in a plan and its subqueries, but not those inside the tables that they read. */
export function commonTableScansIn(root: LogicalPlan): CommonTableScan[] {
  const scans: CommonTableScan[] = [];
  const pending = [root];
  for (let plan = pending.pop(); plan !== undefined; plan = pending.pop()) {
    if (plan.kind === "commonTableScan") scans.push(plan);
    if (!plan.holds(Pattern.CommonTable)) continue;
    for (const input of plan.children.concat(subqueryPlansOf(plan))) pending.push(input);
  }
  return scans;
}

/** Every common table that a plan needs, each after those that it reads. */
export function commonTablesOf(
  root: LogicalPlan,
  planOf = (table: CommonTable): LogicalPlan => table.plan,
): CommonTable[] {
  const ordered = new Set<CommonTable>();
  const entered = new Set<CommonTable>();
  // It keeps its own stack, since a chain of tables can be very long.
  const pending = commonTableScansIn(root).map((scan) => scan.table);
  for (let table = pending.pop(); table !== undefined; table = pending.pop()) {
    if (entered.has(table)) {
      ordered.add(table);
      continue;
    }
    entered.add(table);
    pending.push(table);
    for (const scan of commonTableScansIn(planOf(table))) pending.push(scan.table);
  }
  return [...ordered];
}
