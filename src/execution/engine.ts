import type { TaskRunner } from "../plans/data-source.js";

export type ExecutionMode = "auto" | "compiled" | "interpreted";

export interface EngineOptions {
  readonly execution?: ExecutionMode | undefined;
  readonly threads?: number | undefined;
  readonly memoryLimit?: number | undefined;
  readonly spillDirectory?: string | undefined;
}

/** What the queries of one session share. */
export class Engine {
  readonly execution: ExecutionMode;
  readonly tasks: TaskRunner = { threads: 1, run: async (task, input) => task.run(input) };

  constructor(options: EngineOptions) {
    this.execution = options.execution ?? "auto";
  }

  async close(): Promise<void> {}
}
