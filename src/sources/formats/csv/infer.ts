import { QueryError } from "../../../../runtime/errors.js";
import { patternOf, valueParser } from "../../../functions/formats/datetime-text.js";
import {
  BOOLEAN,
  DATE,
  INT,
  LONG,
  NULL,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
} from "../../../types/data-type.js";
import { defaultTimestampType } from "../../../types/text/parse-type.js";
import type { TextOptions } from "../text/plan.js";
import type { TextColumn } from "../text/records.js";
import { ColumnEvidence, type PatternReading } from "./evidence.js";
import type { DecimalMark } from "./spellings.js";

interface InferenceContext {
  readonly options: TextOptions;
  /** From the option `decimalSeparator`. */
  readonly decimalMark: DecimalMark | undefined;
  readonly hasMissingMarks: boolean;
  readonly separator: string;
  readonly fileName: string;
}

/** The types of a table's columns, and how their numbers and dates are spelled, as far as their values show. */
export class TypeInference {
  private readonly evidence: ReadonlyMap<string, ColumnEvidence>;

  constructor(
    names: readonly string[],
    private readonly context: InferenceContext,
  ) {
    const patterns = patternReadings(context.options);
    this.evidence = new Map(
      names.map((name) => [name, new ColumnEvidence(patterns, context.hasMissingMarks)]),
    );
  }

  add(name: string, text: string): void {
    this.evidence.get(name)?.add(text);
  }

  /** The columns whose types may yet change. One that is in doubt is VOID, which no value fits. */
  provisional(): TextColumn[] {
    return [...this.evidence]
      .filter(([, evidence]) => !evidence.isText)
      .map(([name, evidence]) => {
        const column = this.columnOf(name, evidence, this.context.decimalMark, undefined);
        const isSure = !(column instanceof QueryError) && column.type !== STRING;
        return isSure ? column : { name, type: NULL };
      });
  }

  /** What one column leaves open, the others may settle, and failing those the separator. */
  conclude(isComplete: boolean): TextColumn[] | QueryError {
    const all = [...this.evidence.values()];
    const fileMark = this.context.decimalMark ?? unanimous(all.map(({ decimalMark }) => decimalMark));
    const isDayFirst = unanimous(all.map(({ moments }) => moments.isDayFirst));
    const columns: TextColumn[] = [];
    for (const [name, evidence] of this.evidence) {
      const column = this.columnOf(name, evidence, fileMark ?? this.usualMark(evidence), isDayFirst);
      if (column instanceof QueryError) return column;
      // The rows that were not seen may well hold larger integers.
      columns.push(column.type === INT && !isComplete ? { ...column, type: LONG } : column);
    }
    return columns;
  }

  private usualMark({ marked }: ColumnEvidence): DecimalMark | undefined {
    const hasComma = marked?.includes(",") === true;
    if (this.context.separator === ";") return hasComma ? "," : undefined;
    return this.context.separator === "," || !hasComma ? "." : undefined;
  }

  private columnOf(
    name: string,
    evidence: ColumnEvidence,
    fileMark: DecimalMark | undefined,
    fileIsDayFirst: boolean | undefined,
  ): TextColumn | QueryError {
    const { moments, patterns, marked, point, comma } = evidence;
    const decimalMark = this.context.decimalMark ?? evidence.decimalMark ?? fileMark;
    const { hasMissingMarks, options } = this.context;
    const isDayFirst = declaredOrder(options) ?? moments.isDayFirst ?? fileIsDayFirst;
    const spelling = { name, decimalMark, isDayFirst, hasMissingMarks };
    if (evidence.isEmpty) return { ...spelling, type: STRING };
    if (patterns.length > 0) {
      return { name, type: patterns[0].type, pattern: patterns[0].pattern, hasMissingMarks };
    }
    if (evidence.isBoolean) {
      return { name, type: BOOLEAN, hasMissingMarks: hasMissingMarks && !evidence.hasAnswers };
    }

    const numberType = (decimalMark === "," ? comma : point).type;
    if (numberType !== undefined) {
      if (decimalMark !== undefined || marked === undefined) return { ...spelling, type: numberType };
      return this.ambiguous(
        name,
        marked,
        "may have a decimal mark or a thousands separator",
        "`decimalSeparator` to '.' or ','",
      );
    }
    const contradictsOption = (moments.isDayFirst ?? isDayFirst) !== isDayFirst;
    if (!moments.isPossible || !moments.isPlausible || contradictsOption) {
      return { ...spelling, type: STRING };
    }
    if (isDayFirst === undefined && moments.twofold !== undefined) {
      const fix = moments.hasTime
        ? "`timestampFormat`, such as 'dd/MM/yyyy HH:mm'"
        : "`dateFormat`, such as 'dd/MM/yyyy' or 'MM/dd/yyyy'";
      return this.ambiguous(name, moments.twofold, "may have its day or its month first", fix);
    }
    const timestamp = moments.hasZone ? TIMESTAMP : defaultTimestampType(options.settings);
    return { ...spelling, type: moments.hasTime ? timestamp : DATE };
  }

  private ambiguous(name: string, value: string, doubt: string, fix: string): QueryError {
    const place = `the column \`${name}\` of ${this.context.fileName}`;
    const reason = `The value '${value}' in ${place} is ambiguous: it ${doubt}, and no other value settles which. Set the option ${fix}.`;
    return new QueryError("UNABLE_TO_INFER_SCHEMA", reason);
  }
}

/** Whether the formats put the day first. That also holds for dates which they do not quite fit, as 1/2/2024. */
function declaredOrder({
  dateFormat,
  timestampFormat,
  timestampNtzFormat,
}: TextOptions): boolean | undefined {
  const patterns = [dateFormat, timestampFormat, timestampNtzFormat];
  return unanimous(
    patterns.map((pattern = "") => (/^(d+\W+M|M+\W+d)/.test(pattern) ? pattern[0] === "d" : undefined)),
  );
}

function unanimous<Choice>(votes: readonly (Choice | undefined)[]): Choice | undefined {
  const choices = new Set(votes.filter((vote) => vote !== undefined));
  return choices.size === 1 ? [...choices][0] : undefined;
}

function patternReadings(options: TextOptions): PatternReading[] {
  return [DATE, TIMESTAMP, TIMESTAMP_NTZ].flatMap((type) => {
    const pattern = patternOf(type, options);
    if (pattern === undefined) return [];
    const parse = valueParser(type, pattern, options.settings);
    return [{ type, pattern, accepts: (text: string) => parse(text) !== null }];
  });
}
