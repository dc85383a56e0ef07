import type { QuerySyntax } from "../sql/syntax.js";
import { at, type QueryContext } from "./context.js";
import { resolveLateralView, resolveTableFunction } from "./relations/table-functions.js";
import { resolveDeduplicate } from "./relations/deduplicate.js";
import { resolveJoin } from "./relations/joins.js";
import { resolveLimit, resolveSample } from "./relations/limits.js";
import { resolvePivot } from "./relations/pivot.js";
import { resolveSetOperation } from "./relations/set-operations.js";
import { resolveAliased, resolveDataFrame, resolveTable, resolveWith } from "./relations/tables.js";
import { resolveUnpivot } from "./relations/unpivot.js";
import { resolveValues } from "./relations/values.js";
import type { Resolved } from "./resolved.js";
import { resolveSelect } from "./select/select.js";
import { resolveSort } from "./select/sort.js";

export function resolveQuery(syntax: QuerySyntax, context: QueryContext): Resolved {
  return at(syntax, () => {
    switch (syntax.kind) {
      case "table":
        return resolveTable(syntax, context);
      case "analyzed":
        return resolveDataFrame(syntax, context);
      case "values":
        return resolveValues(syntax, context);
      case "tableFunction":
        return resolveTableFunction(syntax, context);
      case "aliased":
        return resolveAliased(syntax, context);
      case "lateral":
        return resolveQuery(syntax.input, context);
      case "join":
        return resolveJoin(syntax, context);
      case "lateralView":
        return resolveLateralView(syntax, context);
      case "pivot":
        return resolvePivot(syntax, context);
      case "unpivot":
        return resolveUnpivot(syntax, context);
      case "sample":
        return resolveSample(syntax, context);
      case "deduplicate":
        return resolveDeduplicate(syntax, context);
      case "select":
        return resolveSelect(syntax, context);
      case "setOperation":
        return resolveSetOperation(syntax, context);
      case "sort":
        return resolveSort(syntax, context);
      case "limit":
        return resolveLimit(syntax, context);
      case "with":
        return resolveWith(syntax, context);
    }
  });
}
