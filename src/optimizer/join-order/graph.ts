/** The inputs of a region, what connects them, and what it costs to join two sets of them. */
import { isCallOf } from "../../expressions/call.js";
import type { Expression } from "../../expressions/expression.js";
import { equal, nullSafeEqual } from "../../functions/predicates/comparisons.js";
import { splitJoinCondition } from "../../plans/join-keys.js";
import { Join } from "../../plans/join.js";
import type { LogicalPlan } from "../../plans/logical-plan.js";
import { call, conditionOf, filtered } from "../build.js";
import { estimateRows } from "../statistics.js";
import { profileOf } from "../statistics/columns.js";
import { joinRows, type KeyProfile, keySelectivity } from "../statistics/joins.js";
import { selectivityOf } from "../statistics/selectivity.js";
import { type EqualValues, groupEqualValues, type Member } from "./equal-values.js";
import type { Region, RegionInput } from "./region.js";

/** A set of a region's inputs, a bit for each. */
export type InputSet = bigint;

const EVERY_INPUT: InputSet = -1n;

/** One way to join a set of inputs. */
export interface JoinTree {
  readonly inputs: InputSet;
  readonly rows: number;
  readonly cost: number;
  /** What ties the two sides of its top join together. */
  readonly link: "key" | "condition" | "none";
  /** For a tree of one input. */
  readonly leaf?: Leaf;
  build(): LogicalPlan;
}

interface Leaf extends RegionInput {
  /** For the right side of a join that is not inner: the inputs that must be on its left. */
  readonly needs: InputSet;
  readonly keys: readonly KeyProfile[];
  readonly residualSelectivity: number;
}

interface Condition {
  readonly conjunct: Expression;
  readonly inputs: InputSet;
  readonly selectivity: number;
  /** For an equality that a hash table can serve: the inputs that each operand reads. */
  readonly sides?: readonly InputSet[] | undefined;
  readonly key?: KeyProfile | undefined;
}

/** A row costs more to put into a hash table than to look up. */
const BUILD_COST = 2;

export class JoinGraph {
  readonly leaves: readonly JoinTree[];
  private readonly owners = new Map<number, number>();
  private readonly equalValues: readonly EqualValues[];
  private readonly conditions: readonly Condition[];

  constructor(
    private readonly region: Region,
    root: LogicalPlan,
  ) {
    region.inputs.forEach(({ plan, join }, index) => {
      const mark = join?.options.mark;
      for (const { id } of mark === undefined ? plan.output : [...plan.output, mark]) {
        this.owners.set(id, index);
      }
    });
    const { groups, others } = groupEqualValues(region.conjuncts, (operand) => this.memberOf(operand));
    this.equalValues = groups;
    this.conditions = others.map((conjunct) => this.describe(conjunct, root));
    this.leaves = region.inputs.map((input, index) => this.leafOf(input, 1n << BigInt(index)));
  }

  /** The inputs that share a condition with the leaf. Without one, a join of two sets has no key. */
  neighboursOf({ inputs: self, leaf }: JoinTree): InputSet {
    if (leaf?.join !== undefined) return EVERY_INPUT;
    let neighbours = 0n;
    for (const { inputs } of [...this.equalValues, ...this.conditions]) {
      if ((inputs & self) !== 0n) neighbours |= inputs;
    }
    return neighbours;
  }

  /** The two trees joined, unless one is the right side of a join that cannot be done yet. */
  join(first: JoinTree, second: JoinTree): JoinTree | undefined {
    const swaps =
      first.leaf?.join !== undefined || (second.leaf?.join === undefined && comesFirst(second, first));
    const [left, right] = swaps ? [second, first] : [first, second];
    if (left.leaf?.join !== undefined || !includes(left.inputs, right.leaf?.needs ?? 0n)) return undefined;

    const inputs = left.inputs | right.inputs;
    const conditions = this.conditions.filter(
      (each) => includes(inputs, each.inputs) && !isAppliedIn(left, each) && !isAppliedIn(right, each),
    );
    return right.leaf?.join === undefined
      ? this.innerJoin(left, right, conditions)
      : attach(left, right, right.leaf, right.leaf.join, conditions);
  }

  private innerJoin(left: JoinTree, right: JoinTree, conditions: readonly Condition[]): JoinTree {
    const keys: KeyProfile[] = [];
    this.forEachEquality(left, right, (first, second) =>
      keys.push({ left: first.profile, right: second.profile }),
    );
    let selectivity = 1;
    for (const condition of conditions) {
      const { sides, key } = condition;
      const isKey =
        sides?.every((side) => includes(left.inputs, side) || includes(right.inputs, side)) === true;
      if (isKey && key !== undefined) keys.push(key);
      else selectivity *= condition.selectivity;
    }

    const matches = left.rows * right.rows * keySelectivity(keys, left.rows, right.rows);
    const build = (): LogicalPlan => {
      const equalities: Expression[] = [];
      this.forEachEquality(left, right, (first, second) =>
        equalities.push(call(equal, first.expression, second.expression)),
      );
      const condition = conditionOf([...equalities, ...conditions.map(({ conjunct }) => conjunct)]);
      return new Join("inner", left.build(), right.build(), condition, {
        broadcast: broadcastOf(left, right),
      });
    };
    const linkWithoutKeys = conditions.length > 0 ? "condition" : "none";
    return {
      inputs: left.inputs | right.inputs,
      rows: Math.max(1, matches * selectivity),
      cost: costOfInputs(left, right) + matches,
      link: keys.length > 0 ? "key" : linkWithoutKeys,
      build,
    };
  }

  /** Visits a member on each side, for each group of equal values that spans the two. */
  private forEachEquality(
    left: JoinTree,
    right: JoinTree,
    visit: (first: Member, second: Member) => void,
  ): void {
    const isOnLeft = (member: Member): boolean => includes(left.inputs, member.input);
    const isOnRight = (member: Member): boolean => includes(right.inputs, member.input);
    this.equalValues.forEach(({ members, inputs }) => {
      if ((inputs & left.inputs) === 0n || (inputs & right.inputs) === 0n) return;
      visit(members.find(isOnLeft) as Member, members.find(isOnRight) as Member);
    });
  }

  private leafOf(input: RegionInput, self: InputSet): JoinTree {
    const { join } = input;
    const own = this.conditions.filter(({ inputs }) => join === undefined && inputs === self);
    const amongMembers: Expression[] = [];
    for (const { members, inputs } of this.equalValues) {
      if ((inputs & self) === 0n) continue;
      const [first, ...rest] = members.filter((member) => member.input === self);
      for (const member of rest) amongMembers.push(call(equal, first.expression, member.expression));
    }
    const plan = filtered(input.plan, [...amongMembers, ...own.map(({ conjunct }) => conjunct)]);

    const { keys, residual } =
      join === undefined ? { keys: [], residual: undefined } : splitJoinCondition(join);
    const leaf: Leaf = {
      plan: input.plan,
      isBroadcast: input.isBroadcast,
      join,
      needs: join?.condition === undefined ? 0n : this.inputsOf(join.condition) & ~self,
      keys: keys.map((key) => ({ left: this.profile(key.left), right: this.profile(key.right) })),
      residualSelectivity: join === undefined || residual === undefined ? 1 : selectivityOf(residual, join),
    };
    return {
      inputs: self,
      rows: Math.max(1, estimateRows(plan)),
      cost: 0,
      link: "key",
      leaf,
      build: () => plan,
    };
  }

  private describe(conjunct: Expression, root: LogicalPlan): Condition {
    const condition = {
      conjunct,
      // One that reads nothing goes with the first input.
      inputs: this.inputsOf(conjunct) || 1n,
      selectivity: selectivityOf(conjunct, root),
    };
    if (!isCallOf(conjunct, equal, nullSafeEqual)) return condition;
    const [left, right] = conjunct.children;
    const sides = [this.inputsOf(left), this.inputsOf(right)];
    return { ...condition, sides, key: { left: this.profile(left), right: this.profile(right) } };
  }

  private memberOf(expression: Expression): Member | undefined {
    const input = this.inputsOf(expression);
    const isOneInput = input !== 0n && (input & (input - 1n)) === 0n;
    if (!isOneInput || this.ownerOf(expression)?.join !== undefined) return undefined;
    return { expression, input, profile: this.profile(expression) };
  }

  private profile(expression: Expression): KeyProfile["left"] {
    const owner = this.ownerOf(expression);
    return owner && profileOf(expression, owner.plan);
  }

  private ownerOf({ references: [first] }: Expression): RegionInput | undefined {
    return this.region.inputs[this.owners.get(first) ?? -1];
  }

  private inputsOf(expression: Expression): InputSet {
    let inputs = 0n;
    for (const id of expression.references) inputs |= 1n << BigInt(this.owners.get(id) ?? 0);
    return inputs;
  }
}

/** Does a join that is not inner, and then applies the conditions that waited for its columns. */
function attach(
  left: JoinTree,
  right: JoinTree,
  leaf: Leaf,
  join: Join,
  conditions: readonly Condition[],
): JoinTree {
  const ofKeys = keySelectivity(leaf.keys, left.rows, right.rows);
  const rows = joinRows(join.type, left.rows, right.rows, ofKeys * leaf.residualSelectivity);
  const comparisons =
    join.condition === undefined || leaf.residualSelectivity === 1 ? 0 : left.rows * right.rows * ofKeys;
  const build = (): LogicalPlan => {
    const options = { ...join.options, broadcast: broadcastOf(left, right) };
    const conjuncts = conditions.map(({ conjunct }) => conjunct);
    return filtered(new Join(join.type, left.build(), right.build(), join.condition, options), conjuncts);
  };
  return {
    inputs: left.inputs | right.inputs,
    rows: Math.max(
      1,
      conditions.reduce((kept, { selectivity }) => kept * selectivity, rows),
    ),
    cost: costOfInputs(left, right) + Math.max(rows, comparisons),
    link: "key",
    build,
  };
}

function costOfInputs(left: JoinTree, right: JoinTree): number {
  return (
    left.cost + right.cost + Math.max(left.rows, right.rows) + BUILD_COST * Math.min(left.rows, right.rows)
  );
}

function broadcastOf(left: JoinTree, right: JoinTree): "left" | "right" | undefined {
  if (right.leaf?.isBroadcast === true) return "right";
  return left.leaf?.isBroadcast === true ? "left" : undefined;
}

function includes(set: InputSet, subset: InputSet): boolean {
  return (set & subset) === subset;
}

/** A condition on the right side of a join that is not inner has to wait for that join. */
function isAppliedIn(tree: JoinTree, condition: Condition): boolean {
  return tree.leaf?.join === undefined && includes(tree.inputs, condition.inputs);
}

/** The input that the query names first stays on the left. */
function comesFirst({ inputs }: JoinTree, { inputs: others }: JoinTree): boolean {
  return (inputs & -inputs) < (others & -others);
}
