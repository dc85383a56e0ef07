/** From `a = b AND b = c` follows `a = c`, so any two of them can be the key of a join. */
import { isCallOf } from "../../expressions/call.js";
import type { Expression } from "../../expressions/expression.js";
import { equal } from "../../functions/predicates/comparisons.js";
import type { ColumnProfile } from "../statistics/columns.js";
import type { InputSet } from "./graph.js";

/** An expression over one input of a region. */
export interface Member {
  readonly expression: Expression;
  readonly input: InputSet;
  readonly profile: ColumnProfile | undefined;
}

export interface EqualValues {
  /** Those of the largest tables come first: as keys, they let a join's filter reach the largest scan. */
  readonly members: readonly Member[];
  readonly inputs: InputSet;
}

/** The groups that the equalities among the conjuncts make, and the conjuncts that are left. */
export function groupEqualValues(
  conjuncts: readonly Expression[],
  memberOf: (operand: Expression) => Member | undefined,
): { groups: EqualValues[]; others: Expression[] } {
  const groupByKey = new Map<string, Member[]>();
  const others: Expression[] = [];
  for (const conjunct of conjuncts) {
    const [left, right] = isCallOf(conjunct, equal) ? conjunct.children.map(memberOf) : [];
    if (left === undefined || right === undefined || left.input === right.input) {
      others.push(conjunct);
      continue;
    }
    const merged = [
      ...new Set([left, right].flatMap((member) => groupByKey.get(member.expression.semanticKey) ?? member)),
    ];
    for (const { expression } of merged) groupByKey.set(expression.semanticKey, merged);
  }
  return { groups: [...new Set(groupByKey.values())].map(describeGroup), others };
}

function describeGroup(members: readonly Member[]): EqualValues {
  const rowsOf = ({ profile }: Member): number => profile?.tableRows ?? 0;
  // Where a source has no counts, the smallest table is taken to hold each value once.
  const fewest = Math.max(1, Math.min(...members.map(({ profile }) => profile?.tableRows ?? Infinity)));
  const counted = (member: Member): Member => {
    const { profile } = member;
    return { ...member, profile: profile && { ...profile, distinct: profile.distinct ?? fewest } };
  };
  return {
    members: members.map(counted).sort((first, second) => rowsOf(second) - rowsOf(first)),
    inputs: members.reduce((inputs, { input }) => inputs | input, 0n),
  };
}
