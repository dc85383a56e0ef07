/** Where a remote query starts: a range, rows of this process, or a relation that only the cluster can read. */
import { tableToIPC } from "@uwdata/flechette";
import { internalError } from "../../../runtime/errors.js";
import { type Analyzed, analyzedOf } from "../../analyzer/index.js";
import { resolvedOf } from "../../analyzer/resolved.js";
import { attributesOf } from "../../expressions/attribute.js";
import { toArrow } from "../../sources/formats/arrow/to-arrow.js";
import type { TableProvider, TableSnapshot } from "../../plans/table-provider.js";
import { Relation } from "../../plans/leaves.js";
import type { StructType } from "../../types/data-type.js";
import type { Message } from "./messages.js";

/** Gives our analyzer the schema that Spark reported, so that transformations are checked without a round trip. */
class ClusterSource implements TableProvider, TableSnapshot {
  readonly description = "on the cluster";
  readonly statistics = { rowCount: 0 };
  readonly lastSeen = this;

  constructor(
    readonly schema: StructType,
    readonly relation: Message,
  ) {}

  snapshot(): TableSnapshot {
    return this;
  }

  scan(): never {
    throw internalError("Only the cluster can read this relation.");
  }
}

export function placeholderFor(
  relation: Message,
  schema: StructType,
  qualifier: readonly string[] = [],
): Analyzed {
  const source = new ClusterSource(schema, relation);
  const plan = new Relation(source, attributesOf(schema.fields));
  return { ...analyzedOf(plan, source.description), resolved: resolvedOf(plan, qualifier) };
}

export function leafMessage({ syntax, plan }: Analyzed): Message {
  if (syntax.kind === "tableFunction") {
    const [start, end, step] = syntax.call.args.map((bound) => "value" in bound && String(bound.value));
    return { range: { start, end, step } };
  }
  const source = plan.kind === "relation" ? plan.source : undefined;
  if (source instanceof ClusterSource) return source.relation;
  const snapshot = source?.lastSeen;
  if (snapshot?.chunks === undefined) throw internalError(`A ${syntax.kind} cannot start a remote query.`);
  const batches = snapshot.chunks.flatMap((chunk) => chunk.batches);
  if (snapshot.schema.fields.length > 0) {
    return { local: { data: tableToIPC(toArrow(snapshot.schema, batches), { format: "stream" }) } };
  }
  // Without a column, an Arrow table has no length.
  const end = snapshot.statistics.rowCount;
  return { drop: { input: { range: { end, step: 1 } }, names: ["id"] } };
}
