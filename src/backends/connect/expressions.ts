/** Expression syntax as messages. Names and constants travel as data. */
import { unsupported } from "../../../runtime/errors.js";
import { expressionText } from "../../sql/print-syntax.js";
import type {
  CallSyntax,
  ExpressionSyntax,
  FrameBoundSyntax,
  SortSyntax,
  WindowSyntax,
} from "../../sql/syntax.js";
import { BOOLEAN, INT, LONG, NULL, STRING } from "../../types/data-type.js";
import { namesMatch, type Settings } from "../../types/settings.js";
import { isAnsiInterval } from "../../types/type-traits.js";
import { callOf, literalSyntax } from "../../sql/syntax-builders.js";
import { literalMessage, typeMessage } from "./data-types.js";
import type { Message } from "./messages.js";

/** `planId` settles the side of a join that it comes from. */
export type NameSyntax = Extract<ExpressionSyntax, { kind: "name" }> & { readonly planId?: number };

const TRY_CAST = 3;
const FRAME_UNITS = { rows: 1, range: 2 };

/** The protocol takes a name as text, so each part is quoted. */
export function quotedName(parts: readonly string[]): string {
  return parts.map((part) => `\`${part.replaceAll("`", "``")}\``).join(".");
}

export class ExpressionWriter {
  constructor(
    private readonly settings: Settings,
    /** Names a column that was taken from a DataFrame. */
    private readonly boundColumn: (name: NameSyntax) => Message,
    private readonly lambdaParameters: readonly string[] = [],
  ) {}

  readonly write = (syntax: ExpressionSyntax): Message => {
    switch (syntax.kind) {
      case "literal": {
        const literal = { literal: literalMessage(syntax.value, syntax.type) };
        // A literal does not carry the units of its interval.
        return isAnsiInterval(syntax.type)
          ? { cast: { operand: literal, type: typeMessage(syntax.type) } }
          : literal;
      }
      case "name":
        return this.name(syntax);
      case "star":
        if (syntax.except !== undefined) return asWritten(syntax);
        return { star: syntax.qualifier.length === 0 ? {} : { name: `${quotedName(syntax.qualifier)}.*` } };
      case "call":
        return this.call(syntax);
      case "and":
      case "or":
        return this.junction(syntax.kind, syntax.operands);
      case "cast": {
        const mode = syntax.isTry ? TRY_CAST : undefined;
        return { cast: { operand: this.write(syntax.operand), type: typeMessage(syntax.type), mode } };
      }
      case "case": {
        const { subject, branches, otherwise } = syntax;
        const args = branches.flatMap(({ when, then }) => [
          subject ? callOf("=", [subject, when]) : when,
          then,
        ]);
        return this.call(callOf("when", otherwise ? [...args, otherwise] : args));
      }
      case "in":
        return this.call(callOf("in", [syntax.operand, ...syntax.list]));
      case "field":
        return this.write({
          kind: "subscript",
          operand: syntax.operand,
          key: literalSyntax(syntax.name, STRING),
        });
      case "subscript":
        return { extract: { operand: this.write(syntax.operand), key: this.write(syntax.key) } };
      case "lambda": {
        const inner = new ExpressionWriter(this.settings, this.boundColumn, [
          ...this.lambdaParameters,
          ...syntax.parameters,
        ]);
        const parameters = syntax.parameters.map((name) => ({ parts: [name] }));
        return { lambda: { body: inner.write(syntax.body), parameters } };
      }
      case "alias":
        return { alias: { operand: this.write(syntax.operand), names: syntax.names } };
      default:
        return asWritten(syntax);
    }
  };

  readonly sortOrder = ({ expression, ascending, nullsFirst }: SortSyntax): Message => ({
    operand: this.write(expression),
    direction: ascending ? 1 : 2,
    nulls: nullsFirst ? 1 : 2,
  });

  private name(syntax: NameSyntax): Message {
    const { parts, attributeId } = syntax;
    if (attributeId !== undefined) return { column: this.boundColumn(syntax) };
    const isVariable = this.lambdaParameters.some((name) => namesMatch(name, parts[0], this.settings));
    return isVariable ? { variable: { parts } } : { column: { name: quotedName(parts) } };
  }

  /** Halves the list, since the server limits how deep a message is. */
  private junction(name: string, operands: readonly ExpressionSyntax[]): Message {
    if (operands.length === 1) return this.write(operands[0]);
    const halves = [operands.slice(0, operands.length >> 1), operands.slice(operands.length >> 1)];
    return { call: { name, args: halves.map((half) => this.junction(name, half)) } };
  }

  private call(syntax: CallSyntax): Message {
    const { name, distinct, namedArgs = [], over } = syntax;
    if (syntax.declaration !== undefined) {
      throw unsupported(`Running ${expressionText(syntax)}, a JavaScript function, on a cluster`);
    }
    if (name === "with_field") return this.fieldEdit(syntax.args[0], syntax.args.slice(2), syntax.args[1]);
    if (name === "drop_field") return this.fieldEdit(syntax.args[0], syntax.args.slice(1));
    if (syntax.filter !== undefined || syntax.withinGroup !== undefined) {
      if (over === undefined) return asWritten(syntax);
      throw unsupported(
        `On a cluster, \`${name}\` with FILTER or WITHIN GROUP over a window, outside sql(),`,
      );
    }
    const args = [
      ...positionalArguments(syntax).map(this.write),
      ...namedArgs.map((argument) => ({
        namedArgument: { name: argument.name, value: this.write(argument.value) },
      })),
    ];
    const call = { call: { name: name === "unary-" ? "negative" : name, args, distinct } };
    return over === undefined ? call : this.window(call, over);
  }

  /** Without a value, the field is dropped. */
  private fieldEdit(
    struct: ExpressionSyntax,
    path: readonly ExpressionSyntax[],
    value?: ExpressionSyntax,
  ): Message {
    const names = path.filter((part) => part.kind === "literal").map((part) => part.value as string);
    return {
      editField: { struct: this.write(struct), path: quotedName(names), value: value && this.write(value) },
    };
  }

  private window(call: Message, { partitionBy, orderBy, frame }: WindowSyntax): Message {
    return {
      window: {
        call,
        partitionBy: partitionBy.map(this.write),
        orderBy: orderBy.map(this.sortOrder),
        frame: frame && {
          unit: FRAME_UNITS[frame.unit],
          lower: this.bound(frame.lower),
          upper: this.bound(frame.upper),
        },
      },
    };
  }

  private bound(bound: FrameBoundSyntax): Message {
    if (!("offset" in bound)) return bound.kind === "currentRow" ? { currentRow: true } : { unbounded: true };
    return {
      offset: this.write(bound.kind === "preceding" ? callOf("negative", [bound.offset]) : bound.offset),
    };
  }
}

/** A drawn seed, or IGNORE NULLS, is one more argument, after all the optional ones. */
function positionalArguments({ name, args, ignoreNulls, seed }: CallSyntax): readonly ExpressionSyntax[] {
  if (seed !== undefined) return [...args, literalSyntax(seed, LONG)];
  if (ignoreNulls !== true) return args;
  const defaults = /^(lag|lead)$/i.test(name) ? [literalSyntax(1, INT), literalSyntax(null, NULL)] : [];
  return [...args, ...defaults.slice(args.length - 1), literalSyntax(true, BOOLEAN)];
}

/** What has no message of its own can only have come from SQL text, which goes as the user wrote it. */
function asWritten(syntax: ExpressionSyntax): Message {
  const { origin } = syntax;
  if (origin === undefined) throw unsupported(`Sending ${expressionText(syntax)} to a cluster`);
  return { sql: { text: origin.text.slice(origin.start, origin.end) } };
}
