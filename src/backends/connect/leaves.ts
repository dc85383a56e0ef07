/** Where a remote query starts: a range, rows of this process, or a relation that only the cluster can read. */
import { tableToIPC } from "@uwdata/flechette";
import { internalError } from "../../../runtime/errors.js";
import { type Analyzed, analyzedOf } from "../../analyzer/index.js";
import { resolvedOf } from "../../analyzer/resolved.js";
import { attributesOf } from "../../expressions/attribute.js";
import { toArrow } from "../../sources/formats/arrow/to-arrow.js";
import type { FileSource } from "../../plans/data-source.js";
import { Relation } from "../../plans/leaves.js";
import type { StructType } from "../../types/data-type.js";
import type { Message } from "./messages.js";

/** Gives our analyzer the schema that Spark reported, so that transformations are checked without a round trip. */
class ClusterSource implements FileSource {
  readonly kind = "file";
  readonly description = "on the cluster";
  readonly estimatedRows = 0;

  constructor(
    readonly schema: StructType,
    readonly relation: Message,
  ) {}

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
  const source = plan instanceof Relation ? plan.source : undefined;
  if (source instanceof ClusterSource) return source.relation;
  if (source?.kind !== "memory") throw internalError(`A ${syntax.kind} cannot start a remote query.`);
  const { batches } = source.table();
  if (source.schema.fields.length > 0) {
    return { local: { data: tableToIPC(toArrow(source.schema, batches), { format: "stream" }) } };
  }
  // Without a column, an Arrow table has no length.
  const end = batches.reduce((rows, batch) => rows + batch.length, 0);
  return { drop: { input: { range: { end, step: 1 } }, names: ["id"] } };
}
