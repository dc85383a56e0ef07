/** What `hash` and `xxhash64` share: feeding the arguments to a hasher, interpreted and inline. */
import { highBits, lowBits } from "../../../codegen/bitwise.js";
import type { CodeBuilder } from "../../../codegen/builder.js";
import { choose, code, type Code, not } from "../../../codegen/code.js";
import { named, type Operand, toExact } from "../../../codegen/operand.js";
import { toView } from "../../../codegen/strings.js";
import { QueryError } from "../../../runtime/errors.js";
import type { Hasher } from "../../../runtime/scalars/digests/hasher.js";
import { feedDouble, feedInt, feedLong, feedString } from "../../../runtime/scalars/digests/values.js";
import type { NonNullValue, Value } from "../../../runtime/values.js";
import type { CallSite, Implementation } from "../../expressions/declaration.js";
import { type DataType, valueKindOf } from "../../types/data-type.js";
import { booleanEntry } from "../../types/settings.js";
import { containsType } from "../../types/type-traits.js";
import { presentFeederFor } from "./feeders.js";

interface HashFunction<Kind extends Hasher> {
  readonly returns: DataType;
  readonly hasher: Kind;
  result(hasher: Kind): NonNullValue;
  resultInline(hasher: Code): Operand;
}

function refuseMaps({ name, types, settings }: CallSite): void {
  const hasMap = types.some((type) => containsType(type, ({ kind }) => kind === "map"));
  if (hasMap && !booleanEntry(settings.entries, "spark.sql.legacy.allowHashOnMapType", false)) {
    throw new QueryError(
      "DATATYPE_MISMATCH.HASH_MAP_TYPE",
      `\`${name}\` does not take a map, since equal maps can hold their entries in different orders.`,
    );
  }
}

/** The statement that feeds a named value that is not NULL. `feeder` gives code for the type's `presentFeederFor`. */
export function feedInline(
  builder: CodeBuilder,
  hasher: Code,
  operand: Operand,
  type: DataType,
  feeder: () => Code,
): Code {
  const { value, representation } = operand;
  switch (presentFeederFor(type)) {
    case feedInt:
      return code`${hasher}.addInt(${representation.kind === "boolean" ? choose(value, 1, 0) : value});`;
    case feedLong:
      return code`${hasher}.addLong(${highBits(operand)}, ${lowBits(operand)});`;
    case feedDouble:
      return code`${hasher}.addLong(runtime.doubleHighWord(${value}), runtime.doubleLowWord(${value}));`;
    case feedString: {
      const text = builder.reusable("text", toView(builder, operand));
      return code`${hasher}.addBytes(${text}.words, ${text}.start, ${text}.end);`;
    }
    default:
      return code`${feeder()}(${hasher}, ${toExact(builder, operand, valueKindOf(type))});`;
  }
}

export function bindHash<Kind extends Hasher>(call: CallSite, hash: HashFunction<Kind>): Implementation {
  refuseMaps(call);
  const { returns, hasher } = hash;
  const feeders = call.types.map(presentFeederFor);
  return {
    returns,
    acceptsNulls: true,
    evaluate(...args: Value[]) {
      hasher.reset();
      args.forEach((value, position) => {
        if (value !== null) feeders[position](hasher, value as never);
      });
      return hash.result(hasher);
    },
    helpers: { hasher, feeders },
    generate(site) {
      const { builder } = site;
      const args = site.operands.map((operand) => named(builder, "hashed", operand));
      builder.emit(code`${site.helper("hasher")}.reset();`);
      args.forEach((arg, position) => {
        const feeder = (): Code => code`${site.helper("feeders")}[${position}]`;
        builder.when(not(arg.isNull), () =>
          builder.emit(feedInline(builder, site.helper("hasher"), arg, site.types[position], feeder)),
        );
      });
      return named(builder, "hash", hash.resultInline(site.helper("hasher")));
    },
  };
}
