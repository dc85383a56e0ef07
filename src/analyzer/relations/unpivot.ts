import { QueryError } from "../../../runtime/errors.js";
import { Attribute } from "../../expressions/attribute.js";
import { type Expression, referencesOf } from "../../expressions/expression.js";
import { Literal } from "../../expressions/literal.js";
import { castTo } from "../../functions/casts/cast.js";
import { widerTypeWithoutStringPromotion } from "../../functions/coercion/common-type.js";
import { orOf } from "../../functions/predicates/logic.js";
import { Expand, Filter } from "../../plans/operators.js";
import type { ExpressionSyntax, UnpivotSyntax } from "../../sql/syntax.js";
import { type DataType, STRING } from "../../types/data-type.js";
import type { Settings } from "../../types/settings.js";
import { typeSql } from "../../types/type-traits.js";
import type { QueryContext } from "../context.js";
import { callBuiltIn } from "../expressions/built-ins.js";
import { columnName } from "../expressions/naming.js";
import { requireRowwise } from "../expressions/placement.js";
import { selectedBy } from "../expressions/references.js";
import { Resolver } from "../expressions/resolver.js";
import { expandStars } from "../expressions/stars.js";
import type { Resolved } from "../resolved.js";
import { Scope } from "../scope.js";

interface Named {
  readonly name: string;
  readonly value: Expression;
  readonly syntax?: ExpressionSyntax;
}

export function resolveUnpivot(syntax: UnpivotSyntax, context: QueryContext): Resolved {
  const { settings } = context;
  const input = context.resolveQuery(syntax.input, context);
  const resolver = new Resolver(context, input.scope);
  const resolveColumns = (list: readonly ExpressionSyntax[]): Named[] =>
    expandStars(list, resolver).map((each) => {
      const value = requireRowwise(resolver.resolve(each), "UNPIVOT");
      return { name: columnName(each, value), value, syntax: each };
    });
  const columnsBeside = (named: readonly Named[]): Named[] => {
    const computed = named.find(({ value }) => !(value instanceof Attribute));
    if (computed !== undefined) {
      throw new QueryError(
        "UNPIVOT_REQUIRES_ATTRIBUTES",
        `UNPIVOT cannot tell the remaining columns, since ${computed.value.sql()} is not a plain column.`,
      );
    }
    const read = referencesOf(named.map(({ value }) => value));
    return input.scope.attributes
      .filter(({ id }) => !read.has(id))
      .map((value) => ({ name: value.name, value }));
  };

  const written = syntax.groups.map(({ columns }) => resolveColumns(columns));
  const ids = syntax.ids === undefined ? columnsBeside(written.flat()) : resolveColumns(syntax.ids);
  const groups = written.length > 0 ? written : columnsBeside(ids).map((column) => [column]);
  const types = valueTypes(groups, syntax.valueNames, settings);

  const projections = groups.map((group, index) => [
    ...ids.map(({ value }) => value),
    new Literal(syntax.groups[index]?.label ?? group.map(({ name }) => name).join("_"), STRING),
    ...group.map(({ value }, position) => castTo(value, types[position], settings)),
  ]);
  const names = [...ids.map(({ name }) => name), syntax.nameColumn, ...syntax.valueNames];
  const output = names.map((name, position) => {
    const nullable = projections.some((projection) => projection[position].nullable);
    return new Attribute(
      name,
      types[position - ids.length - 1] ?? projections[0][position].dataType,
      nullable,
    );
  });

  const expand = new Expand(projections, output, input.plan);
  const scope = new Scope(
    output.map((attribute, position) => {
      const id = ids.at(position)?.value;
      const source = id instanceof Attribute ? input.scope.columnWithId(id.id) : undefined;
      if (source === undefined) return { attribute, qualifier: [] };
      const formerIds = [...(source.formerIds ?? []), source.attribute.id];
      const { qualifier, formerQualifier } = selectedBy(ids[position].syntax, source);
      return { attribute, qualifier, formerQualifier, formerIds };
    }),
  );
  if (syntax.includeNulls) return { plan: expand, scope };
  const present = output.slice(ids.length + 1).map((value) => callBuiltIn("isnotnull", [value], settings));
  return { plan: new Filter(orOf(present), expand), scope };
}

function valueTypes(
  groups: readonly (readonly Named[])[],
  names: readonly string[],
  settings: Settings,
): DataType[] {
  if (groups.length === 0) {
    throw new QueryError("UNPIVOT_REQUIRES_VALUE_COLUMNS", "UNPIVOT has no column to turn into rows.");
  }
  if (groups.some((group) => group.length !== names.length)) {
    throw new QueryError(
      "UNPIVOT_VALUE_SIZE_MISMATCH",
      `Each entry of UNPIVOT must have ${names.length} columns.`,
    );
  }
  return names.map((name, position) => {
    const types = groups.map((group) => group[position].value.dataType);
    const common = widerTypeWithoutStringPromotion(types, settings);
    if (common !== undefined) return common;
    throw new QueryError(
      "UNPIVOT_VALUE_DATA_TYPE_MISMATCH",
      `\`${name}\` would mix ${[...new Set(types.map(typeSql))].join(" and ")}.`,
    );
  });
}
