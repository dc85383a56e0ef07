import { aggregate, type Aggregator } from "../../expressions/declaration.js";
import { BOOLEAN, LONG } from "../../types/data-type.js";

const FROM_AGES = "FROM VALUES (12), (35), (NULL), (61) AS t(age)";

/** NULL until a value is seen; `decisive` for good once that is. */
function connective(decisive: boolean): Aggregator<boolean | null> {
  const combine = (earlier: boolean | null, later: boolean | null): boolean | null =>
    earlier === decisive ? decisive : (later ?? earlier);
  return {
    returns: BOOLEAN,
    nullable: true,
    initial: () => null,
    update: combine,
    merge: combine,
    result: (state) => state,
  };
}

export const boolAnd = aggregate({
  name: "bool_and",
  aliases: ["every"],
  doc: "Whether the condition holds in every row where it is not NULL.",
  examples: [[`bool_and(age > 10), bool_and(age > 18) ${FROM_AGES}`, "true\tfalse"]],
  parameters: { condition: BOOLEAN },
  bind: () => connective(false),
});

export const boolOr = aggregate({
  name: "bool_or",
  aliases: ["any", "some"],
  doc: "Whether the condition holds in at least one row.",
  examples: [[`bool_or(age > 60), bool_or(age > 99) ${FROM_AGES}`, "true\tfalse"]],
  parameters: { condition: BOOLEAN },
  bind: () => connective(true),
});

export const countIf = aggregate({
  name: "count_if",
  doc: "The number of rows in which the condition holds.",
  examples: [[`count_if(age >= 18) ${FROM_AGES}`, "2"]],
  parameters: { condition: BOOLEAN },
  bind: (): Aggregator<number> => ({
    returns: LONG,
    nullable: false,
    inline: "tally",
    initial: () => 0,
    update: (count, holds: boolean) => (holds ? count + 1 : count),
    merge: (count, later) => count + later,
    result: (count) => BigInt(count),
  }),
});
