import { QueryError } from "../../../../runtime/errors.js";
import { patternOf } from "../../../functions/formats/datetime-text.js";
import { STRING, type StructField, StructType } from "../../../types/data-type.js";
import { isDatetime, isNested, isNumeric } from "../../../types/type-traits.js";
import type { FormatReader, OpenRequest, ReadFormat } from "../../files/reader.js";
import { TEXT_OPTION_NAMES, type TextOptions, type TextPlan, textOptionsOf } from "../text/plan.js";
import type { TextColumn } from "../text/records.js";
import { scanText } from "../text/scan.js";
import { samplingRatioOf, survey } from "../text/survey.js";
import { openText } from "../text/text-file.js";
import { refuseColumns } from "../../files/writer.js";
import { KnownColumns } from "./column-names.js";
import { detectDialect } from "./detect.js";
import { type Dialect, DIALECT_OPTION_NAMES } from "./dialect.js";
import { TypeInference } from "./infer.js";
import { locateColumns } from "./layout.js";

export const CSV_READER: ReadFormat = {
  optionNames: [
    ...TEXT_OPTION_NAMES,
    ...DIALECT_OPTION_NAMES,
    ...["inferSchema", "enforceSchema", "comment", "decimalSeparator", "skipRows", "skipEmptyRows"],
  ],
  open,
};

/** A file's plan, before it has columns. */
type CsvFile = Omit<TextPlan, "columns" | "isInferred"> & { readonly layout: { readonly dialect: Dialect } };

async function open(request: OpenRequest): Promise<FormatReader> {
  const { schema: declared, options: given, settings } = request;
  const options = textOptionsOf(given, settings);
  if (declared !== undefined) refuseColumns(declared, "CSV", isNested);
  const { files, names } = await openFiles(request, options);
  if (names.length === 0) {
    const reason = `There is no row in ${request.files[0]?.name} to take columns from. Give them with the option \`schema\`.`;
    throw new QueryError("UNABLE_TO_INFER_SCHEMA", reason);
  }

  // Declared types still leave it to the values to show how numbers and dates are spelled.
  const hasSpelling = ({ dataType }: StructField): boolean =>
    isNumeric(dataType) || (isDatetime(dataType) && patternOf(dataType, options) === undefined);
  const surveyed =
    declared?.fields.filter(hasSpelling).map(({ name }) => name) ??
    (given.boolean("inferSchema") === false ? [] : names);
  const ratio = declared === undefined && surveyed.length > 0 ? samplingRatioOf(given) : 0;
  const { inferred, estimatedRows } = await inferColumns(files, surveyed, ratio, options, request);

  const columns =
    declared?.fields.map((field) => declaredColumn(field, inferred.get(field.name), options, request)) ??
    names.map((name) => inferred.get(name) ?? { name, type: STRING });
  const plans = new Map(
    files.map((file) => [file.text.file, { ...file, columns, isInferred: declared === undefined }]),
  );
  return {
    schema: new StructType(columns.map(({ name, type }) => ({ name, dataType: type, nullable: true }))),
    estimatedRows,
    pieces: (file, scan) => scanText(plans.get(file) as TextPlan, scan),
  };
}

/** Each file has a dialect and a header of its own. Without a schema, the columns are those of all the files. */
async function openFiles(
  { files: inputs, schema, options: given, settings }: OpenRequest,
  options: TextOptions,
): Promise<{ files: CsvFile[]; names: string[] }> {
  const isDeclared = schema !== undefined;
  let names = schema?.fields.map(({ name }) => name).filter((name) => name !== options.corruptColumn) ?? [];
  const files: CsvFile[] = [];
  for (const input of inputs) {
    const text = await openText(input, options.encoding);
    const known = new KnownColumns(names, isDeclared, settings.caseSensitive);
    const head = await detectDialect(text, given, known);
    const own = locateColumns(head, known, given);
    if (!isDeclared) names = [...new Set([...names, ...own.names])];
    files.push({
      text,
      options,
      dataStart: own.dataStart,
      layout: { format: "csv", dialect: head.dialect, names: own.names, headerLine: own.headerLine },
    });
  }
  return { files, names };
}

async function inferColumns(
  files: readonly CsvFile[],
  names: readonly string[],
  ratio: number | undefined,
  options: TextOptions,
  request: OpenRequest,
): Promise<{ inferred: ReadonlyMap<string, TextColumn>; estimatedRows: number }> {
  const { options: given, signal } = request;
  const inference = new TypeInference(names, {
    options,
    decimalMark: given.choice("decimalSeparator", [".", ","]),
    hasMissingMarks: hasMissingMarks(request),
    separator: files[0]?.layout.dialect.separator ?? ",",
    fileName: files[0]?.text.file.name ?? "",
  });
  const texts = files.map(({ text }) => text);
  const { isComplete, estimatedRows } = await survey(texts, ratio, signal, {
    next(index) {
      const columns = inference.provisional();
      const onField = (slot: number, text: string): void => inference.add(columns[slot].name, text);
      return { plan: { ...files[index], columns, isInferred: true }, surveyor: { onField } };
    },
    isUndecided: () => inference.conclude(false) instanceof QueryError,
  });
  const columns = inference.conclude(isComplete);
  if (columns instanceof QueryError) throw columns;
  return { inferred: new Map(columns.map((column) => [column.name, column])), estimatedRows };
}

function declaredColumn(
  { name, dataType: type }: StructField,
  seen: TextColumn | undefined,
  options: TextOptions,
  request: OpenRequest,
): TextColumn {
  return {
    name,
    type,
    decimalMark: seen?.decimalMark ?? ".",
    isDayFirst: seen?.isDayFirst,
    hasMissingMarks: hasMissingMarks(request),
    pattern: patternOf(type, options),
  };
}

/** Not where the options say what is NULL, or what becomes of a value that is not of its declared type. */
function hasMissingMarks({ options, schema }: OpenRequest): boolean {
  return (
    options.text("nullValue") === undefined && (schema === undefined || options.text("mode") === undefined)
  );
}
