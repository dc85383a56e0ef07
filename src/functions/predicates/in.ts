import { lowBits } from "../../../codegen/bitwise.js";
import type { CodeBuilder } from "../../../codegen/builder.js";
import { allOf, code, type Code, FALSE, invoke, not, term } from "../../../codegen/code.js";
import { generateEqual } from "../../../codegen/comparison.js";
import { connective } from "../../../codegen/logic.js";
import { nullSafe } from "../../../codegen/null-safe.js";
import { AS_BOOLEAN, isInteger, named, type Operand, toExact } from "../../../codegen/operand.js";
import { isInBytes, poolReader, toView } from "../../../codegen/strings.js";
import { type InternedKeys, Interner } from "../../../runtime/kernels/hash-tables/interner.js";
import { type SieveMember, sieveOf } from "../../../runtime/kernels/hash-tables/sieve.js";
import { equalityKey, type EqualityKey, valuesEqual } from "../../../runtime/ordering.js";
import type { Value } from "../../../runtime/values.js";
import type { CodegenContext } from "../../expressions/codegen-context.js";
import { Expression, type Printer, type InternalRow } from "../../expressions/expression.js";
import { Literal } from "../../expressions/literal.js";
import { Pattern, patternsOf } from "../../expressions/patterns.js";
import { BOOLEAN, LONG, valueKindOf } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { padCharOperands } from "../coercion/char-padding.js";
import { coerceIn } from "../coercion/common-type.js";
import { requireOrderable } from "./comparisons.js";

/** A longer list of literals is looked up in a set. */
const MAX_COMPARED_LITERALS = 8;

/** `operand IN (list)`, all of one type. */
export class In extends Expression {
  readonly dataType = BOOLEAN;
  readonly nullable: boolean;
  private readonly isSet: boolean;
  private cachedKeys: ReadonlySet<EqualityKey> | undefined;
  private cachedNumbers: ReadonlySet<number> | undefined;
  private cachedStrings: InternedKeys | undefined;
  private cachedSieve: Uint8Array | undefined;

  constructor(
    readonly operand: Expression,
    readonly list: readonly Expression[],
  ) {
    super([operand].concat(list), Pattern.Predicate);
    this.nullable = list.length > 0 && this.children.some((child) => child.nullable);
    this.isSet = list.length > MAX_COMPARED_LITERALS && list.every((item) => item instanceof Literal);
  }

  withChildren(children: readonly Expression[]): Expression {
    return new In(children[0], children.slice(1));
  }

  private get keys(): ReadonlySet<EqualityKey> {
    this.cachedKeys ??= new Set(this.list.map((item) => equalityKey((item as Literal).value)));
    return this.cachedKeys;
  }

  private members(): Value[] {
    return (this.list as readonly Literal[]).map(({ value }) => value).filter((value) => value !== null);
  }

  eval(row: InternalRow): Value {
    if (this.list.length === 0) return false;
    const value = this.operand.eval(row);
    if (value === null) return null;
    if (this.isSet) return this.keys.has(equalityKey(value)) || (this.keys.has(null) ? null : false);

    let sawNull = false;
    for (let index = 0; index < this.list.length; index++) {
      const candidate = this.list[index].eval(row);
      if (valuesEqual(value, candidate)) return true;
      sawNull ||= candidate === null;
    }
    return sawNull ? null : false;
  }

  doGenCode(context: CodegenContext): Operand {
    if (this.list.length === 0) return { value: FALSE, isNull: FALSE, representation: AS_BOOLEAN };
    return nullSafe(context.builder, [() => context.generate(this.operand)], ([operand]) =>
      this.isSet ? this.generateLookup(context, operand) : this.generateComparisons(context, operand),
    );
  }

  private generateComparisons(context: CodegenContext, operand: Operand): Operand {
    const { builder } = context;
    const sought = named(builder, "sought", operand);
    const comparisons = this.list.map((item) => (): Operand => {
      const candidate = context.generate(item);
      const value = generateEqual(builder, sought, candidate, item.dataType.kind === "string");
      return { value, isNull: candidate.isNull, representation: AS_BOOLEAN };
    });
    return connective(builder, comparisons, true);
  }

  private generateLookup({ builder }: CodegenContext, operand: Operand): Operand {
    const sought = named(builder, "sought", operand);
    const tests = [this.generateMembership(builder, sought)];
    if (isInteger(sought.representation)) {
      const hash = code`runtime.mixHash(0, ${lowBits(sought)} | 0)`;
      const sieve = builder.reference(
        "sieve",
        (this.cachedSieve ??= sieveOf(this.members() as SieveMember[])),
      );
      const mask = builder.hoist("sieveMask", code`${sieve}.length - 1 | 0`);
      tests.unshift(term`${sieve}[${hash} & ${mask}] !== 0`);
    }
    const found = builder.constant("found", allOf(tests));
    const listsNull = (patternsOf(this.list) & Pattern.NullLiteral) !== 0;
    return { value: found, isNull: listsNull ? not(found) : FALSE, representation: AS_BOOLEAN };
  }

  private generateMembership(builder: CodeBuilder, sought: Operand): Code {
    if (sought.representation.kind === "number") {
      // A key that is too large for a double rounds to one that the operand cannot be.
      this.cachedNumbers ??= new Set(this.members().map(Number));
      return code`${builder.reference("list", this.cachedNumbers)}.has(${sought.value})`;
    }
    if (isInBytes(sought)) {
      const { pool, slots } = (this.cachedStrings ??= internAll(this.members() as string[]));
      const table = [poolReader(builder, pool), builder.reference("listSlots", slots)];
      return term`${invoke(code`runtime.findView`, ...table, toView(builder, sought))} >= 0`;
    }
    const exact = toExact(builder, sought, valueKindOf(this.operand.dataType));
    return code`${builder.reference("list", this.keys)}.has(runtime.equalityKey(${exact}))`;
  }

  protected get identity(): string {
    return "IN";
  }

  /** A set can have very many literals, so they get no keys of their own. */
  override keyOver(keyOf: (child: Expression) => string): string {
    if (!this.isSet) return super.keyOver(keyOf);
    const values = this.list.map((item) => (item as Literal).valueKey);
    return `IN set(${keyOf(this.operand)},${values.join(",")})`;
  }

  format(print: Printer): string {
    return `(${print(this.operand)} IN (${this.list.map(print).join(", ")}))`;
  }
}

function internAll(texts: readonly string[]): InternedKeys {
  const interner = new Interner();
  for (const text of texts) interner.addValue(text);
  return interner.finish();
}

export function resolveIn(operand: Expression, list: readonly Expression[], settings: Settings): In {
  const items = operand.dataType.kind === "long" ? list.map(asLongIfInt) : list;
  const args = coerceIn(padCharOperands([operand].concat(items), settings), settings);
  requireOrderable(args[0].dataType, "IN");
  return new In(args[0], args.slice(1));
}

/** Spares each item of a long list of ids a cast, and the folding of it. */
function asLongIfInt(item: Expression): Expression {
  const isInt = item instanceof Literal && item.dataType.kind === "int" && item.value !== null;
  return isInt ? new Literal(BigInt(item.value as number), LONG, item.isParameter) : item;
}
