import { QueryError } from "../../runtime/errors.js";
import { onAbort } from "../../runtime/scheduling/signals.js";

export interface Admission {
  /** Aborts with the caller's signal, or when the session closes. */
  readonly signal: AbortSignal;
  leave(): void;
}

/** The queries and commands that a session has to cancel when it closes. */
export class RunningStatements {
  private readonly running = new Set<AbortController>();
  private isClosed = false;

  admit(callerSignal: AbortSignal | undefined): Admission {
    const controller = new AbortController();
    const withdraw = onAbort(callerSignal, () => controller.abort(callerSignal?.reason));
    if (this.isClosed) controller.abort(sessionClosed());
    this.running.add(controller);
    const leave = (): void => {
      withdraw();
      this.running.delete(controller);
    };
    return { signal: controller.signal, leave };
  }

  requireOpen(): void {
    if (this.isClosed) throw sessionClosed();
  }

  close(): void {
    this.isClosed = true;
    for (const statement of this.running) statement.abort(sessionClosed());
  }
}

function sessionClosed(): QueryError {
  return new QueryError("INVALID_HANDLE.SESSION_CLOSED", "The session is closed.");
}
