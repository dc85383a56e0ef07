const PAGE_BYTES = 2 ** 16;
/** A module's constants lie below this address, and its callers use the memory from here on. */
export const WORK_START = PAGE_BYTES;
/** A kernel may read and write this far past the end of its data, since it takes 16 bytes at a time. */
export const SLACK_BYTES = 64;

/** A memory never shrinks, so a larger one serves only the call that needs it. */
const MAX_KEPT_BYTES = 2 ** 25;

export interface Instance<Exports> {
  readonly exports: Exports;
  readonly bytes: Uint8Array;
  readonly ints: Int32Array;
  readonly words: DataView;
}

/** A kernel from `assembly/`. Each thread compiles it, synchronously, on first use. */
export class WasmModule<Exports> {
  private module: WebAssembly.Module | "forbidden" | undefined = undefined;
  private instance: Instance<Exports> | undefined = undefined;

  constructor(private readonly base64: string) {}

  /**
   * An instance with this much memory from `WORK_START` on, which may hold anything. Where WebAssembly or its SIMD
   * instructions are not allowed there is none, and the caller uses the kernel's JavaScript twin.
   */
  withMemory(length: number): Instance<Exports> | undefined {
    const needed = WORK_START + length + SLACK_BYTES;
    if (this.instance !== undefined && this.instance.bytes.length >= needed) return this.instance;
    this.module ??= this.compile();
    if (this.module === "forbidden") return undefined;
    try {
      // Growing a memory detaches its buffer, after which V8 checks every array access of the thread for that.
      const memory = new WebAssembly.Memory({ initial: Math.ceil((1.5 * needed) / PAGE_BYTES) });
      const exports = new WebAssembly.Instance(this.module, { env: { memory } }).exports as Exports;
      const { buffer } = memory;
      const instance = {
        exports,
        bytes: new Uint8Array(buffer),
        ints: new Int32Array(buffer),
        words: new DataView(buffer),
      };
      if (needed <= MAX_KEPT_BYTES) this.instance = instance;
      return instance;
    } catch {
      // The address space is limited, or the data is too large for one memory.
      return undefined;
    }
  }

  private compile(): WebAssembly.Module | "forbidden" {
    try {
      return new WebAssembly.Module(
        Uint8Array.from(atob(this.base64), (character) => character.charCodeAt(0)),
      );
    } catch {
      return "forbidden";
    }
  }
}

/** The first address from `least` on where a copy of the source is quick: V8 copies shared memory in words only between like alignments. */
export function alignedLike(source: Uint8Array, least: number): number {
  return least + ((source.byteOffset - least) & 7);
}
