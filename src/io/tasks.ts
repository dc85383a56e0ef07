import type { PortableTask } from "../plans/data-source.js";

/** The tasks that a worker may be asked to run. */
export const IO_TASKS: readonly PortableTask<never, unknown>[] = [];
