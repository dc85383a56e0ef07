import { QueryError } from "../../errors.js";
import { type EqualityKey, equalityKey } from "../../ordering.js";
import type { MapValue, NonNullValue, Value } from "../../values.js";
import { checkDistinctCount } from "./limits.js";

export interface MapRules {
  /** Whether a repeated key replaces the earlier value. If not, it is an error. */
  readonly lastWins: boolean;
  describeKey(key: NonNullValue): string;
}

/** Collects the entries of one map, in order, and holds its keys to Spark's rules. */
export class MapBuilder {
  private readonly keys: Value[] = [];
  private readonly values: Value[] = [];
  private readonly positions = new Map<EqualityKey, number>();

  constructor(private readonly rules: MapRules) {}

  put(key: Value, value: Value): void {
    if (key === null) throw new QueryError("NULL_MAP_KEY", "A map's key cannot be NULL.");
    const identity = equalityKey(key);
    const position = this.positions.get(identity);
    if (position === undefined) {
      checkDistinctCount(this.keys.length + 1);
      this.positions.set(identity, this.keys.length);
      this.keys.push(key === 0 ? 0 : key);
      this.values.push(value);
    } else if (this.rules.lastWins) {
      this.values[position] = value;
    } else {
      throw new QueryError(
        "DUPLICATED_MAP_KEY",
        `The map key ${this.rules.describeKey(key)} occurs twice. ` +
          "Set spark.sql.mapKeyDedupPolicy to LAST_WIN to keep the later value.",
      );
    }
  }

  putAll({ keys, values }: MapValue): this {
    keys.forEach((key, index) => this.put(key, values[index]));
    return this;
  }

  build(): MapValue {
    return { keys: this.keys, values: this.values };
  }
}

/** Where no key repeats, Spark keeps the keys as they came, and so -0.0 among them. */
export function checkedMap(entries: MapValue, rules: MapRules): MapValue {
  const map = new MapBuilder(rules).putAll(entries).build();
  return map.keys.length === entries.keys.length ? entries : map;
}
