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
  if (code === status.UNAVAILABLE || details.includes("INVALID_CURSOR.DISCONNECTED")) return true;
  return report === undefined && (code === status.CANCELLED || code === status.INTERNAL);
}

/** Whether a server that was asked to resume an operation has never heard of it. */
export function isUnknownOperation({ details }: Failure): boolean {
  return /INVALID_HANDLE\.(OPERATION|SESSION)_NOT_FOUND/.test(details);
}

/** How long the server asks to be left alone before the call is made again, if it does. */
export function requestedDelayMs(failure: Failure): number | undefined {
  const info = detailOf<{ delay?: { seconds?: string; nanos?: number } }>(failure, "RetryInfo");
  return info && Number(info.delay?.seconds ?? 0) * 1000 + (info.delay?.nanos ?? 0) / 1e6;
}

export function queryErrorOf(failure: Failure, { target, token }: Address): QueryError {
  const details = token === undefined ? failure.details : failure.details.replaceAll(token, "<token>");
  const info = detailOf<ErrorInfo>(failure, "ErrorInfo");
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

function detailOf<Detail>({ status: report }: Failure, name: "ErrorInfo" | "RetryInfo"): Detail | undefined {
  if (report === undefined) return undefined;
  const { details } = decode<{ details: { typeUrl: string; value: Uint8Array }[] }>("Status", report);
  const info = details.find(({ typeUrl }) => typeUrl.endsWith(`.${name}`));
  return info && decode<Detail>(name, info.value);
}
