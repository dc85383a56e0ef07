import { zoneOf } from "../../../../runtime/scalars/datetime/zones.js";
import type { DatetimeOptions } from "../../../functions/formats/datetime-text.js";
import type { Settings } from "../../../types/settings.js";
import type { Dialect } from "../csv/dialect.js";
import { invalidOption, type Options } from "../../files/options.js";
import { encodingNamed } from "./encodings.js";
import type { TextColumn } from "./records.js";
import type { TextFile } from "./text-file.js";

/** The options that CSV and JSON have in common, as plain data. */
export interface TextOptions extends DatetimeOptions {
  readonly mode: "FAILFAST" | "PERMISSIVE" | "DROPMALFORMED";
  /** A STRING column that receives each malformed record whole. */
  readonly corruptColumn: string;
  readonly encoding: string | undefined;
}

export const DATETIME_OPTION_NAMES = ["dateFormat", "timestampFormat", "timestampNTZFormat", "timeZone"];

export const TEXT_OPTION_NAMES = [
  ...DATETIME_OPTION_NAMES,
  ...["mode", "columnNameOfCorruptRecord", "encoding", "charset", "samplingRatio", "multiLine", "lineSep"],
  // Compression is recognized by a file's first bytes.
  "compression",
];

export function textOptionsOf(options: Options, settings: Settings): TextOptions {
  const encoding = options.text("encoding", "charset");
  lineSeparatorOf(options);
  return {
    mode: options.choice("mode", ["FAILFAST", "PERMISSIVE", "DROPMALFORMED"]) ?? "FAILFAST",
    corruptColumn: options.text("columnNameOfCorruptRecord") ?? "_corrupt_record",
    encoding: encoding === undefined ? undefined : encodingNamed(encoding),
    ...datetimeOptionsOf(options, settings),
  };
}

export function datetimeOptionsOf(options: Options, settings: Settings): DatetimeOptions {
  return {
    dateFormat: options.text("dateFormat"),
    timestampFormat: options.text("timestampFormat"),
    timestampNtzFormat: options.text("timestampNTZFormat"),
    settings: { ...settings, timeZone: zoneOf(options.text("timeZone") ?? settings.timeZone).id },
  };
}

/** A reader takes all three, mixed as they come. */
export function lineSeparatorOf(options: Options): string {
  const separator = options.text("lineSep") ?? "\n";
  if (!/^(\n|\r\n?)$/.test(separator)) throw invalidOption("lineSep", separator, "LF, CRLF or CR");
  return separator;
}

/** How the records of one file are laid out. */
export type Layout =
  | {
      readonly format: "csv";
      readonly dialect: Dialect;
      /** The name of the column that each field belongs to. */
      readonly names: readonly string[];
      /** A line that is skipped wherever it recurs. */
      readonly headerLine: Uint8Array | undefined;
    }
  | { readonly format: "json"; readonly isArray: boolean; readonly keys: readonly string[] };

export interface TextPlan extends DecodingPlan {
  readonly text: TextFile;
}

/** All that a thread needs, beside the bytes, in order to decode part of a file. Plain data. */
export interface DecodingPlan {
  readonly text: Omit<TextFile, "file">;
  readonly layout: Layout;
  /** The offset of the first record. */
  readonly dataStart: number;
  readonly columns: readonly TextColumn[];
  /** The types were not given, so that whatever contradicts them is an error. */
  readonly isInferred: boolean;
  readonly options: TextOptions;
}
