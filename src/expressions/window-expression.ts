import type { DataType } from "../types/data-type.js";
import type { AggregateCall } from "./aggregate-call.js";
import type { CallFacts } from "./call-site.js";
import { formatCall } from "./call.js";
import type { WindowDeclaration, WindowImplementation } from "./declaration.js";
import { type Expression, type Printer, Unevaluable } from "./expression.js";
import { Pattern } from "./patterns.js";
import { formatSortOrder, type SortOrder } from "./sort-order.js";

/** A call of a function that exists only over a window, such as `rank`. */
export class WindowCall extends Unevaluable {
  readonly dataType: DataType;
  readonly nullable: boolean;

  constructor(
    readonly declaration: WindowDeclaration,
    readonly facts: CallFacts,
    readonly implementation: WindowImplementation,
    children: readonly Expression[],
  ) {
    super(children);
    this.dataType = implementation.returns;
    this.nullable = implementation.nullable;
  }

  withChildren(children: readonly Expression[]): WindowCall {
    return new WindowCall(this.declaration, this.facts, this.implementation, children);
  }

  protected get identity(): string {
    return `${this.declaration.name}:${this.facts.ignoreNulls}`;
  }

  format(print: Printer): string {
    const args = this.children.map(print);
    return this.implementation.format?.(args) ?? formatCall(this.declaration, this.facts.name, args);
  }
}

export type FrameBound =
  | { readonly kind: "unbounded" | "current" }
  /** In a ROWS frame: so many rows after the current one, negative for before. */
  | { readonly kind: "rows"; readonly offset: number }
  /** In a RANGE frame: the value of the one sort key at which the frame starts or ends, of that key's type. */
  | { readonly kind: "value"; readonly boundary: Expression };

export interface Frame {
  readonly unit: "rows" | "range";
  readonly lower: FrameBound;
  readonly upper: FrameBound;
  /** As a generated column name spells it: `ROWS BETWEEN 1 PRECEDING AND CURRENT ROW`. */
  readonly text: string;
}

/** `call OVER (...)`. Its children are the call's own, so an aggregate among them is a plain one. */
export class WindowExpression extends Unevaluable {
  readonly dataType: DataType;
  readonly nullable: boolean;

  constructor(
    readonly call: AggregateCall | WindowCall,
    readonly partitionBy: readonly Expression[],
    readonly orderBy: readonly SortOrder[],
    readonly frame: Frame,
  ) {
    super(
      [...call.children, ...partitionBy, ...orderBy.map((order) => order.expression), ...boundariesOf(frame)],
      Pattern.Window,
    );
    this.dataType = call.dataType;
    this.nullable = call.nullable;
  }

  withChildren(children: readonly Expression[]): WindowExpression {
    let position = 0;
    const next = (): Expression => children[position++];
    const nextBound = (bound: FrameBound): FrameBound =>
      bound.kind === "value" ? { ...bound, boundary: next() } : bound;
    return new WindowExpression(
      this.call.withChildren(this.call.children.map(next)),
      this.partitionBy.map(next),
      this.orderBy.map((order) => ({ ...order, expression: next() })),
      { ...this.frame, lower: nextBound(this.frame.lower), upper: nextBound(this.frame.upper) },
    );
  }

  protected get identity(): string {
    return `${this.call.semanticKey} ${this.formatWindow((child) => child.semanticKey)}`;
  }

  format(print: Printer): string {
    return `${print(this.call)} OVER (${this.formatWindow(print)})`;
  }

  private formatWindow(print: Printer): string {
    const clauses = [
      this.partitionBy.length === 0 ? "" : `PARTITION BY ${this.partitionBy.map(print).join(", ")}`,
      this.orderBy.length === 0
        ? ""
        : `ORDER BY ${this.orderBy.map((key) => formatSortOrder(key, print)).join(", ")}`,
      this.frame.text,
    ];
    return clauses.filter((clause) => clause !== "").join(" ");
  }
}

function boundariesOf({ lower, upper }: Frame): Expression[] {
  return [lower, upper].flatMap((bound) => (bound.kind === "value" ? bound.boundary : []));
}
