/**
 * A calendar may span centuries while the facts that refer to it span five years, so a filter that keeps one year
 * keeps a far larger share of the facts than of the calendar. Looking up a sample of the facts' keys shows that.
 */
import { firstIndexWhere } from "../../../runtime/lists.js";
import { remembered } from "../../../runtime/memo.js";
import type { Value } from "../../../runtime/values.js";
import type { Expression } from "../../expressions/expression.js";
import type { ColumnProfile, StoredColumn } from "./columns.js";
import { layoutsOf, type Place, sampleOf, type StoredRows, TableSample, tryOnSample } from "./samples.js";
import { canTryOnSample, selectivityOf } from "./selectivity.js";

/** Where more of a table's keys are referred to, its own sample says as much. */
const MAX_REFERRED_SHARE = 0.5;
const MIN_UNIQUE_SHARE = 0.9;

/** By a sample's keys, by table and by column: the rows that they refer to. */
const referredRows = new WeakMap<
  readonly Value[],
  WeakMap<StoredRows, Map<number, TableSample | undefined>>
>();
/** By a sample's keys and by condition. The search for a join order asks many times. */
const domains = new WeakMap<readonly Value[], WeakMap<Expression, number | undefined>>();

/** The number of pairs of rows for each one that has equal keys, if `target` is the sorted key of a filtered table. */
export function domainByLookup(referrer: ColumnProfile, target: ColumnProfile): number | undefined {
  const { stored } = target;
  if (referrer.stored === undefined || stored?.condition === undefined) return undefined;
  const [referred, available] = [referrer.distinct ?? Infinity, target.distinct ?? 0];
  if (referred > MAX_REFERRED_SHARE * available || available < MIN_UNIQUE_SHARE * target.tableRows) {
    return undefined;
  }
  const { condition } = stored;
  const keys = sampleOf(referrer.stored.table).column(referrer.stored.ordinal);
  const byCondition = remembered(domains, keys, () => new WeakMap());
  return remembered(byCondition, condition, () => {
    const rows = canTryOnSample(condition) ? rowsReferredTo(keys, stored) : undefined;
    if (rows === undefined) return undefined;
    const { passed } = tryOnSample(condition, stored.relation, rows);
    const filteredRows = Math.max(1, target.tableRows * selectivityOf(condition, stored.relation));
    const domain = (filteredRows * keys.length) / Math.max(0.5, passed);
    return passed > 0 ? domain : Math.max(domain, referred);
  });
}

function rowsReferredTo(keys: readonly Value[], { table, ordinal }: StoredColumn): TableSample | undefined {
  const byTable = remembered(referredRows, keys, () => new WeakMap());
  const byColumn = remembered(byTable, table, () => new Map());
  return remembered(byColumn, ordinal, () => {
    if (!looksSorted(table, ordinal)) return undefined;
    const places = keys.flatMap((key) => (key === null ? [] : (placeOf(Number(key), table, ordinal) ?? [])));
    return new TableSample(table, places);
  });
}

function looksSorted(table: StoredRows, ordinal: number): boolean {
  const values = sampleOf(table).column(ordinal) as readonly (number | bigint)[];
  const hasRange = layoutsOf(table, ordinal).every(({ nullable, min }) => !nullable && Number.isFinite(min));
  return hasRange && values.every((value, index) => index === 0 || values[index - 1] < value);
}

function placeOf(key: number, { batches }: StoredRows, ordinal: number): Place | undefined {
  const batch = batches.at(
    firstIndexWhere(batches.length, (index) => batches[index].columns[ordinal].max >= key),
  );
  if (batch === undefined) return undefined;
  const { values } = batch.columns[ordinal];
  const row = firstIndexWhere(batch.length, (index) => (values[index] as number) >= key);
  return values[row] === key ? { batch, row } : undefined;
}
