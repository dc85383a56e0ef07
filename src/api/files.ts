/** `session.read` and `frame.write`. */
import { takingTurns } from "../../runtime/scheduling/turns.js";
import type { FileFormat, ReadOptions, WriteOptions } from "../sources/files/format.js";
import { requireString, unexpectedArgument } from "./arguments.js";
import type { DataFrame } from "./data-frame.js";
import { Frame } from "./frame.js";
import type { ActionOptions } from "./output/options.js";
import type { SessionState } from "./session-state.js";

/** A file, a folder or a glob; several of those; or the bytes of one file. */
type FileInput = string | readonly string[] | Uint8Array | ArrayBuffer;

/** Inferring the types of text can read much of it. */
type Cancellable = Pick<ActionOptions, "signal">;

/** Opens files as DataFrames. Opening reads enough to know the schema, and each query reads the columns it needs. */
export class DataFrameReader {
  readonly #state: SessionState;
  readonly #wrap: (frame: Frame) => DataFrame;

  /** @internal */
  constructor(state: SessionState, wrap: (frame: Frame) => DataFrame) {
    this.#state = state;
    this.#wrap = wrap;
  }

  /** Reads Parquet. */
  parquet(input: FileInput, options?: ReadOptions & Cancellable): Promise<DataFrame> {
    return this.#open("parquet", input, options);
  }

  /** Reads CSV, detecting the header, separator, encoding and types unless an option or a `schema` settles them. */
  csv(input: FileInput, options?: ReadOptions & Cancellable): Promise<DataFrame> {
    return this.#open("csv", input, options);
  }

  /** Reads JSON: objects on a line each or spread over several, or one array of them. */
  json(input: FileInput, options?: ReadOptions & Cancellable): Promise<DataFrame> {
    return this.#open("json", input, options);
  }

  /** Reads Arrow IPC, in the file or the stream format. */
  arrow(input: FileInput, options?: ReadOptions & Cancellable): Promise<DataFrame> {
    return this.#open("arrow", input, options);
  }

  async #open(
    format: FileFormat,
    input: FileInput,
    { signal, ...options }: ReadOptions & Cancellable = {},
  ): Promise<DataFrame> {
    signal?.throwIfAborted();
    const data = input instanceof ArrayBuffer ? new Uint8Array(input) : input;
    if (!(data instanceof Uint8Array) && ![data].flat().every((path) => typeof path === "string")) {
      throw unexpectedArgument("The input", "a path, an array of paths or bytes", input);
    }
    const analyzed = await takingTurns(() => this.#state.backend.read(format, data, options, signal));
    return this.#wrap(new Frame(this.#state, analyzed));
  }
}

/** Writes a DataFrame's rows. The path changes only once all of them are written. */
export class DataFrameWriter {
  readonly #frame: Frame;

  /** @internal */
  constructor(frame: Frame) {
    this.#frame = frame;
  }

  /** Writes Parquet. */
  parquet(path: string, options?: WriteOptions & ActionOptions): Promise<void> {
    return this.#write("parquet", path, options);
  }

  /** Writes CSV. */
  csv(path: string, options?: WriteOptions & ActionOptions): Promise<void> {
    return this.#write("csv", path, options);
  }

  /** Writes JSON Lines. */
  json(path: string, options?: WriteOptions & ActionOptions): Promise<void> {
    return this.#write("json", path, options);
  }

  /** Writes Arrow IPC. */
  arrow(path: string, options?: WriteOptions & ActionOptions): Promise<void> {
    return this.#write("arrow", path, options);
  }

  async #write(
    format: FileFormat,
    path: string,
    { signal, onProgress, ...options }: WriteOptions & ActionOptions = {},
  ): Promise<void> {
    requireString("The path", path);
    signal?.throwIfAborted();
    const { state, analyzed } = this.#frame;
    await takingTurns(() => state.backend.write(analyzed, format, path, options, { signal, onProgress }));
  }
}
