/** A failed call as a `QueryError`. It has no `cause`, since a gRPC error may hold the token. */
import { status } from "@grpc/grpc-js";
import { QueryError } from "../../../../runtime/errors.js";
import type { Address } from "../address.js";
import { decode } from "../messages.js";
import type { Failure } from "./channel.js";

interface ErrorInfo {
  /** The class of the Java exception. */
  readonly reason?: string;
  readonly metadata?: { readonly errorClass?: string; readonly sqlState?: string };
}

/** Whether the connection failed, rather than the query. */
export function isBroken({ code, details, status: report }: Failure): boolean {
  if (report !== undefined) return details.includes("INVALID_CURSOR.DISCONNECTED");
  return code === status.UNAVAILABLE || code === status.CANCELLED || code === status.INTERNAL;
}

export function queryErrorOf(failure: Failure, { target, token }: Address): QueryError {
  const details = token === undefined ? failure.details : failure.details.replaceAll(token, "<token>");
  const info = errorInfoOf(failure);
  if (info !== undefined) {
    // A task's error may arrive inside that of its job, which has no class.
    const errorClass =
      info.metadata?.errorClass ?? /\[([A-Z][A-Z_\d.]{4,})\] /.exec(details)?.[1] ?? "REMOTE_ERROR";
    const reason = details.replace(`[${errorClass}] `, "") || `Spark threw ${info.reason}.`;
    return new QueryError(errorClass, reason, { sqlState: info.metadata?.sqlState });
  }
  if (failure.code === status.UNAUTHENTICATED || failure.code === status.PERMISSION_DENIED) {
    return new QueryError(
      "CONNECTION_REJECTED",
      `Spark at ${target} did not accept the credentials: ${details}`,
      { sqlState: "08004" },
    );
  }
  if (isBroken(failure) || failure.code === status.DEADLINE_EXCEEDED) {
    return new QueryError("CONNECTION_FAILED", `Cannot reach Spark at ${target}: ${details}`, {
      sqlState: "08006",
    });
  }
  return new QueryError("REMOTE_ERROR", `The call to Spark at ${target} failed: ${details}`);
}

function errorInfoOf({ status: report }: Failure): ErrorInfo | undefined {
  if (report === undefined) return undefined;
  const { details } = decode<{ details: { typeUrl: string; value: Uint8Array }[] }>("Status", report);
  const info = details.find(({ typeUrl }) => typeUrl.endsWith(".ErrorInfo"));
  return info && decode<ErrorInfo>("ErrorInfo", info.value);
}
