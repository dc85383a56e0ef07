import type { Options } from "../../files/options.js";
import { BlockDecoder, type Surveyor } from "./decode.js";
import type { TextPlan } from "./plan.js";
import { scanInOrder } from "./scan.js";
import { estimatedLength, type TextFile } from "./text-file.js";

/** Up to this much text, every record is looked at, so no later value can contradict a type. */
const WHOLE_SURVEY_BYTES = 32 << 20;
const SAMPLE_BYTES = 1 << 20;
const SAMPLED_FILES = 8;

/**
 * Types are inferred by decoding with the types so far, and learning from whatever does not fit them.
 * They soon settle, and the rest of the survey runs at the speed of a scan.
 */
interface Inference {
  /** The plan for the next block of a file, and who hears of its misfits. */
  next(fileIndex: number): { plan: TextPlan; surveyor: Surveyor };
  /** Whether some column cannot be given a type without more rows. */
  isUndecided(): boolean;
}

interface Survey {
  readonly isComplete: boolean;
  readonly estimatedRows: number;
}

/** The share of each file to look at, or undefined to leave that to the survey. */
export function samplingRatioOf(options: Options): number | undefined {
  return options.number("samplingRatio") ?? (options.boolean("inferSchema") === true ? 1 : undefined);
}

export async function survey(
  texts: readonly TextFile[],
  ratio: number | undefined,
  signal: AbortSignal | undefined,
  inference: Inference,
): Promise<Survey> {
  const totalBytes = totalLength(texts);
  const share = ratio ?? (totalBytes <= WHOLE_SURVEY_BYTES ? 1 : 0);
  const step = share > 0 ? 1 : Math.ceil(texts.length / SAMPLED_FILES);
  const sampleBytes = (SAMPLE_BYTES * step) / texts.length;
  let isComplete = true;
  let rows = 0;
  let bytes = 0;

  for (const index of texts.keys()) {
    if (index % step !== 0 && !inference.isUndecided()) {
      isComplete = false;
      continue;
    }
    const decoderFor = (): BlockDecoder => {
      const { plan, surveyor } = inference.next(index);
      return new BlockDecoder(plan, surveyor);
    };
    let seen = 0;
    for await (const { progress, offset, finish } of scanInOrder(inference.next(index).plan, decoderFor)) {
      signal?.throwIfAborted();
      for (const batch of await finish()) rows += batch.length;
      seen = offset;
      if (progress < 1 && progress >= share && offset >= sampleBytes && !inference.isUndecided()) {
        isComplete = false;
        break;
      }
    }
    bytes += seen;
  }
  return {
    isComplete,
    estimatedRows: isComplete ? rows : Math.round((rows * totalBytes) / Math.max(1, bytes)),
  };
}

function totalLength(texts: readonly TextFile[]): number {
  return texts.reduce((sum, text) => sum + estimatedLength(text), 0);
}

/** A guess for files that were not surveyed. */
export function guessRows(texts: readonly TextFile[], bytesPerRow: number): number {
  return Math.round(totalLength(texts) / Math.max(1, bytesPerRow));
}
