import { QueryError } from "../../../../runtime/errors.js";
import { isJsonObject, parseJson } from "../../../../runtime/scalars/formats/json-parse.js";
import { patternOf } from "../../../functions/formats/datetime-text.js";
import type { StructType } from "../../../types/data-type.js";
import { CorruptData, unreadable } from "../../stores/input-file.js";
import type { FormatReader, OpenRequest, ReadFormat } from "../../files/reader.js";
import type { Surveyor } from "../text/decode.js";
import { markLength } from "../text/encodings.js";
import { TEXT_OPTION_NAMES, type TextOptions, type TextPlan, textOptionsOf } from "../text/plan.js";
import { scanText } from "../text/scan.js";
import { guessRows, samplingRatioOf, survey } from "../text/survey.js";
import { chunksOf, openText, type TextFile } from "../text/text-file.js";
import { JsonShape } from "./infer.js";
import { CLOSE_BRACKET, isWhitespace, OPEN_BRACKET } from "./scanner.js";

export const JSON_READER: ReadFormat = { optionNames: [...TEXT_OPTION_NAMES, "primitivesAsString"], open };

const BYTES_PER_MEMBER = 20;

interface JsonFile {
  readonly text: TextFile;
  readonly isArray: boolean;
  readonly dataStart: number;
}

async function open({
  files,
  signal,
  schema: declared,
  options: given,
  settings,
}: OpenRequest): Promise<FormatReader> {
  const options = textOptionsOf(given, settings);
  const opened: JsonFile[] = [];
  for (const file of files) opened.push(await findRecords(await openText(file, options.encoding)));
  const texts = opened.map(({ text }) => text);

  let schema = declared;
  let estimatedRows = guessRows(texts, BYTES_PER_MEMBER * (declared?.fields.length ?? 0));
  if (schema === undefined) {
    const shape = new JsonShape();
    const surveyor = surveyorFor(shape, options, given.boolean("primitivesAsString") ?? false);
    ({ estimatedRows } = await survey(texts, samplingRatioOf(given), signal, {
      next: (index) => ({ plan: planOf(opened[index], shape.struct(false), true, options), surveyor }),
      isUndecided: () => shape.struct(false).fields.length === 0,
    }));
    schema = shape.struct(true);
    if (schema.fields.length === 0) {
      const reason = `There is no key in ${files[0].name} to take a schema from. Give one with the option \`schema\`.`;
      throw new QueryError("UNABLE_TO_INFER_SCHEMA", reason);
    }
  }
  const plans = new Map(
    opened.map((json) => [json.text.file, planOf(json, schema, declared === undefined, options)]),
  );
  return { schema, estimatedRows, pieces: (file, request) => scanText(plans.get(file) as TextPlan, request) };
}

function surveyorFor(shape: JsonShape, options: TextOptions, primitivesAsString: boolean): Surveyor {
  return {
    onRecord(text, isMisfit) {
      const record = isMisfit ? parseJson(text) : undefined;
      if (record !== undefined && isJsonObject(record)) shape.add(record, primitivesAsString);
      else if (options.mode === "PERMISSIVE") shape.add(new Map([[options.corruptColumn, text]]), true);
    },
  };
}

function planOf(json: JsonFile, { fields }: StructType, isInferred: boolean, options: TextOptions): TextPlan {
  return {
    text: json.text,
    layout: { format: "json", isArray: json.isArray, keys: fields.map(({ name }) => name) },
    dataStart: json.dataStart,
    columns: fields.map(({ name, dataType: type }) => ({
      name,
      type,
      decimalMark: ".",
      pattern: patternOf(type, options),
    })),
    isInferred,
    options,
  };
}

/** Finds the first record, which follows a bracket if the file is one array. */
async function findRecords(text: TextFile): Promise<JsonFile> {
  let seen = "";
  let offset = 0;
  for await (const { bytes } of chunksOf(text)) {
    for (let index = offset === 0 ? markLength(bytes) : 0; index < bytes.length; index++) {
      const byte = bytes[index];
      if (isWhitespace(byte)) continue;
      if (seen === "" && byte === OPEN_BRACKET) seen = "[";
      else if (seen === "[" && byte === CLOSE_BRACKET) seen = "[]";
      else if (seen === "[]") {
        throw unreadable(text.file, new CorruptData("more text follows its JSON array"));
      } else return { text, isArray: seen === "[", dataStart: offset + index };
    }
    offset += bytes.length;
  }
  if (seen === "[") throw unreadable(text.file, new CorruptData("its JSON array is never closed"));
  return { text, isArray: false, dataStart: offset };
}
