import { check } from "../../stores/input-file.js";

export const DAMAGED = "a message is damaged";

/** A table of FlatBuffers. Its fields go by their positions in Arrow's Message.fbs and Schema.fbs. */
export class FlatTable {
  constructor(
    private readonly view: DataView,
    readonly start: number,
  ) {}

  private positionOf(field: number): number | undefined {
    const layout = this.start - this.view.getInt32(this.start, true);
    const entry = 4 + 2 * field;
    const offset = entry < this.view.getUint16(layout, true) ? this.view.getInt16(layout + entry, true) : 0;
    return offset === 0 ? undefined : this.start + offset;
  }

  private follow(position: number): number {
    return position + this.view.getUint32(position, true);
  }

  byte(field: number): number {
    const position = this.positionOf(field);
    return position === undefined ? 0 : this.view.getUint8(position);
  }

  long(field: number): number {
    const position = this.positionOf(field);
    return position === undefined ? 0 : this.longAt(position);
  }

  longAt(position: number): number {
    const value = Number(this.view.getBigInt64(position, true));
    check(value >= 0, DAMAGED);
    return value;
  }

  table(field: number): FlatTable | undefined {
    const position = this.positionOf(field);
    return position === undefined ? undefined : new FlatTable(this.view, this.follow(position));
  }

  /** The positions of a vector's elements, which must lie inside the message. */
  vector(field: number, stride: number): number[] {
    const position = this.positionOf(field);
    if (position === undefined) return [];
    const start = this.follow(position);
    const length = this.view.getUint32(start, true);
    check(start + 4 + length * stride <= this.view.byteLength, DAMAGED);
    return Array.from({ length }, (_, index) => start + 4 + index * stride);
  }

  tables(field: number): FlatTable[] {
    return this.vector(field, 4).map((position) => new FlatTable(this.view, this.follow(position)));
  }
}

export function rootOf(bytes: Uint8Array): FlatTable {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return new FlatTable(view, view.getUint32(0, true));
}
