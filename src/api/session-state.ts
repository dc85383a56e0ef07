import type { Analyzed } from "../analyzer/index.js";
import type { Backend, Execution } from "../backends/backend.js";
import { EmbeddedBackend } from "../backends/embedded/embedded-backend.js";
import { Engine } from "../engine/engine.js";
import type { Provenance } from "../execution/query-report.js";

/** What stands behind a Session: an engine, which analyses its queries, and the backend that runs them. */
export class SessionState extends Engine {
  /** `Session.connect` replaces it before any query has run. */
  backend: Backend = new EmbeddedBackend(this);

  execution(analyzed: Analyzed, provenance?: Provenance): Execution {
    this.requireOpen();
    return this.backend.execution(analyzed, provenance);
  }

  override async close(): Promise<void> {
    await Promise.all([super.close(), this.backend.close()]);
  }
}
