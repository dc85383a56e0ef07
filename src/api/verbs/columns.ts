/** Verbs that add, rename and drop columns. */
import { QueryError } from "../../../runtime/errors.js";
import { identityOf } from "../../analyzer/scope.js";
import type { Attribute } from "../../expressions/attribute.js";
import { parseColumnName } from "../../sql/parser.js";
import type { ExpressionSyntax } from "../../sql/syntax.js";
import { StructType } from "../../types/data-type.js";
import { namesMatch, type Settings } from "../../types/settings.js";
import { requireString, unexpectedArgument } from "../arguments.js";
import { Column, type ColumnList, columnList, syntaxOfAll } from "../column.js";
import type { Frame } from "../frame.js";
import { castOf, named, referenceTo, STAR } from "../../sql/syntax-builders.js";

/** A DataFrame's own `*`, which in a join stands for that side's columns only. */
export class AllColumns extends Column {
  constructor(private readonly attributes: readonly Attribute[]) {
    super(() => STAR);
  }

  override expansion(): readonly ExpressionSyntax[] {
    return this.attributes.map(referenceTo);
  }
}

export function boundColumn(frame: Frame, name: string): Column {
  const written = parseColumnName(requireString("A column's name", name));
  if (written.kind === "star") return new AllColumns(frame.select([written]).attributes);
  const { attribute, writtenName, fields } = frame.lookup(name);
  const root: ExpressionSyntax = {
    kind: "name",
    parts: [writtenName],
    attributeId: attribute.id,
    source: frame.analyzed,
  };
  const nested = fields.reduce(
    (operand, field): ExpressionSyntax => ({ kind: "field", operand, name: field }),
    root,
  );
  if (fields.length === 0) return new Column(() => root);
  const syntax = named(nested, fields[fields.length - 1]);
  frame.select([syntax]);
  return new Column(() => syntax);
}

export function selected(frame: Frame, columns: ColumnList): Frame {
  return frame.select(
    syntaxOfAll(columnList(columns), frame.settings).map((item) => namedThroughCasts(item, frame)),
  );
}

/** In `select`, a column keeps its name through any number of casts. In SQL, it does through one. */
function namedThroughCasts(item: ExpressionSyntax, frame: Frame): ExpressionSyntax {
  if (item.kind !== "cast" || item.operand.kind !== "cast") return item;
  let inner: ExpressionSyntax = item.operand;
  while (inner.kind === "cast") inner = inner.operand;
  if (inner.kind === "alias") return named(item, inner.names[0]);
  const match =
    inner.kind === "name" ? frame.analyzed.resolved.scope.findUnique(inner, frame.settings) : undefined;
  return match?.fields.length === 0 ? named(item, match.name) : item;
}

export function withColumns(frame: Frame, columns: readonly (readonly [string, Column])[]): Frame {
  const { attributes, settings } = frame;
  const items = columns.map(([name, column], index) => {
    requireString("A column's name", name);
    if (!(column instanceof Column)) {
      throw unexpectedArgument(`The column \`${name}\``, "a Column, such as lit(1)", column);
    }
    if (columns.slice(0, index).some(([earlier]) => namesMatch(earlier, name, settings))) {
      throw new QueryError("COLUMN_ALREADY_EXISTS", `The column \`${name}\` is given twice.`);
    }
    return named(column.syntax(settings), name);
  });
  const replacements = new Map<Attribute, ExpressionSyntax>();
  const added = items.filter((item, index) => {
    const [name] = columns[index];
    const replaced = attributes.filter((attribute) => namesMatch(attribute.name, name, settings));
    for (const attribute of replaced) replacements.set(attribute, item);
    return replaced.length === 0;
  });
  if (added.length === items.length) return frame.select([STAR, ...added]);
  return frame.select([
    ...attributes.map((attribute) => replacements.get(attribute) ?? referenceTo(attribute)),
    ...added,
  ]);
}

/** Renames one after another, and passes over a name that no column has. */
export function withColumnsRenamed(frame: Frame, renamings: readonly (readonly [string, string])[]): Frame {
  const { attributes, settings } = frame;
  for (const name of renamings.flat()) requireString("A column's name", name);
  return frame.select(
    attributes.map((attribute) => {
      let newName: string | undefined;
      for (const [from, to] of renamings) {
        if (namesMatch(newName ?? attribute.name, from, settings)) newName = to;
      }
      return newName === undefined ? referenceTo(attribute) : named(referenceTo(attribute), newName);
    }),
  );
}

export function withNames(frame: Frame, names: readonly string[]): Frame {
  const { attributes } = frame;
  if (names.length !== attributes.length) {
    throw new QueryError(
      "ASSIGNMENT_ARITY_MISMATCH",
      `There are ${attributes.length} columns and ${names.length} new names.`,
    );
  }
  return frame.select(
    attributes.map((attribute, index) =>
      named(referenceTo(attribute), requireString("A column's name", names[index])),
    ),
  );
}

/** A string is a whole name, with nothing special in it, and drops every column that has it. */
export function withoutColumns(frame: Frame, columns: readonly unknown[]): Frame {
  const { attributes, settings } = frame;
  const dropped = new Set(columns.flatMap((column) => idsNamedBy(column, frame, settings)));
  return frame.select(attributes.filter(({ id }) => !dropped.has(id)).map(referenceTo));
}

function idsNamedBy(column: unknown, frame: Frame, settings: Settings): number[] {
  if (typeof column === "string") {
    return frame.attributes.filter(({ name }) => namesMatch(name, column, settings)).map(({ id }) => id);
  }
  if (!(column instanceof Column)) throw unexpectedArgument("A column", "a name or a Column", column);
  const syntax = column.syntax(settings);
  const { scope } = frame.analyzed.resolved;
  const match = syntax.kind === "name" ? scope.find(syntax, settings) : undefined;
  if (match?.fields.length !== 0) return [];
  const repeats = scope.columns.filter((each) => identityOf(each) === identityOf(match.column));
  return repeats.map(({ attribute }) => attribute.id);
}

/** The columns, by position, under new names; and cast, where the schema gives types. */
export function conformed(frame: Frame, schema: StructType | readonly string[]): Frame {
  if (!(schema instanceof StructType)) return withNames(frame, schema);
  const renamed = withNames(
    frame,
    schema.fields.map((field) => field.name),
  );
  return renamed.select(
    renamed.attributes.map((attribute, index) =>
      castOf(referenceTo(attribute), schema.fields[index].dataType),
    ),
  );
}
