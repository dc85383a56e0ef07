/** A region's offsets from UTC, learnt from `Intl` a few weeks at a time and then kept. */
import { DAYS_PER_ERA, daysFromCivil } from "./calendar.js";
import { clockSeconds, SECONDS_PER_DAY } from "./micros.js";

/** No region changed its offset before this. */
const FIRST_SECOND = daysFromCivil(1800, 1, 1) * SECONDS_PER_DAY;
/** From here on every region follows a yearly rule, so its offsets repeat with the calendar. */
const REPEATS_FROM = daysFromCivil(2100, 1, 1) * SECONDS_PER_DAY;
const SECONDS_PER_ERA = DAYS_PER_ERA * SECONDS_PER_DAY;

const SPAN_SECONDS = 2 ** 22;
const SPAN_COUNT = Math.ceil((REPEATS_FROM + SECONDS_PER_ERA - FIRST_SECOND) / SPAN_SECONDS);
/** Three days: shorter than any offset has lasted. */
const PROBE_SECONDS = 2 ** 18;

/** An offset that holds before `until`; the last of a span holds to its end. */
interface Period {
  readonly offset: number;
  readonly until: number;
  readonly next: Period | undefined;
}

export class ZoneRules {
  private readonly spans = new Array<Period | undefined>(SPAN_COUNT).fill(undefined);
  private readonly format: Intl.DateTimeFormat;

  /** Throws a RangeError for a region that the platform does not know. */
  constructor(region: string) {
    this.format = new Intl.DateTimeFormat("en-US", { timeZone: region, timeZoneName: "longOffset" });
  }

  get canonicalId(): string {
    return this.format.resolvedOptions().timeZone;
  }

  offsetAt(epochSeconds: number): number {
    const seconds =
      epochSeconds < REPEATS_FROM ? Math.max(epochSeconds, FIRST_SECOND) : withinFirstEra(epochSeconds);
    const index = ((seconds - FIRST_SECOND) / SPAN_SECONDS) | 0;
    let period = this.spans[index] ?? this.learnSpan(index);
    while (period.next !== undefined && seconds >= period.until) period = period.next;
    return period.offset;
  }

  private learnSpan(index: number): Period {
    const start = FIRST_SECOND + index * SPAN_SECONDS;
    const first = this.periodsBetween(start, start + SPAN_SECONDS);
    this.spans[index] = first;
    return first;
  }

  private periodsBetween(start: number, end: number): Period {
    const offset = this.probe(start);
    for (let same = start; same < end; same += PROBE_SECONDS) {
      if (this.probe(same + PROBE_SECONDS) === offset) continue;
      const until = this.firstChange(offset, same, same + PROBE_SECONDS);
      return { offset, until, next: this.periodsBetween(until, end) };
    }
    return { offset, until: Infinity, next: undefined };
  }

  private firstChange(offset: number, same: number, changed: number): number {
    if (changed - same === 1) return changed;
    const middle = Math.floor((same + changed) / 2);
    return this.probe(middle) === offset
      ? this.firstChange(offset, middle, changed)
      : this.firstChange(offset, same, middle);
  }

  private probe(epochSeconds: number): number {
    const match = /GMT([+\-−])(\d+):(\d+)(?::(\d+))?/.exec(this.format.format(epochSeconds * 1000));
    if (match === null) return 0;
    const [, sign, hours, minutes, seconds = "0"] = match;
    const size = clockSeconds(Number(hours), Number(minutes), Number(seconds));
    return sign === "+" ? size : -size | 0;
  }
}

function withinFirstEra(epochSeconds: number): number {
  return REPEATS_FROM + ((epochSeconds - REPEATS_FROM) % SECONDS_PER_ERA);
}
