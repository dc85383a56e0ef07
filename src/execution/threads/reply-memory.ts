/**
 * Gets a worker's arrays to the calling thread without transferring them. Once a thread has transferred any buffer,
 * V8 checks each of its array accesses for a detached one, and its stages take about a third longer for good.
 */
import { sharedBuffer } from "../../../runtime/columns/shared-memory.js";

/** Up to this, arrays are copied with the message, for which the calling thread pays, without a pause. */
const MAX_COPIED_BYTES = 2 ** 19;
/** A batch's arrays lie this deep in a result. Deeper ones are values, which may belong to somebody else. */
const MAX_DEPTH = 8;

/** Where an array is in a result. */
interface Place {
  readonly holder: Record<string, unknown>;
  readonly key: string;
  readonly view: ArrayBufferView;
}

/** Replaces the arrays of a large result by copies in shared memory, which is returned. */
export function moveToSharedMemory(reply: object): SharedArrayBuffer[] {
  const places = findArrays(reply, 0, []);
  const views = [...new Set(places.map(({ view }) => view))];
  if (views.reduce((bytes, view) => bytes + view.buffer.byteLength, 0) <= MAX_COPIED_BYTES) return [];

  const copies = new Map(views.map((view) => [view, sharedCopyOf(view)]));
  for (const { holder, key, view } of places) holder[key] = copies.get(view);
  return [...copies.values()].map(({ buffer }) => buffer as SharedArrayBuffer);
}

function sharedCopyOf(view: ArrayBufferView): ArrayBufferView {
  const buffer = sharedBuffer(view.byteLength);
  new Uint8Array(buffer).set(new Uint8Array(view.buffer, view.byteOffset, view.byteLength));
  // A Node `Buffer` would arrive as a plain array anyway.
  const ViewClass = view instanceof Uint8Array ? Uint8Array : (view.constructor as Uint8ArrayConstructor);
  return new ViewClass(buffer);
}

function findArrays(holder: object, depth: number, places: Place[]): Place[] {
  for (const [key, value] of Object.entries(holder)) {
    if (ArrayBuffer.isView(value)) {
      const isOwn = value.buffer instanceof ArrayBuffer;
      if (isOwn) places.push({ holder: holder as Place["holder"], key, view: value });
    } else if (typeof value === "object" && value !== null && depth < MAX_DEPTH) {
      if (key !== "values" || !Array.isArray(value)) findArrays(value, depth + 1, places);
    }
  }
  return places;
}
