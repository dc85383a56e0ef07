/** LIKE without backtracking: what lies between two `%` is best matched as early as it can be. */
import { QueryError } from "../../errors.js";
import { codePointCount, nextIndex, previousIndex } from "./code-points.js";

/** The stretch between two `%`, as the literal texts between its `_`. */
export type Segment = readonly string[];

/** The first segment is anchored at the start of the text, and the last at its end. */
export type LikePattern = readonly Segment[];

export function parseLike(pattern: string, escape: string): LikePattern {
  const segments = [[""]];
  let isEscaped = false;
  for (const character of pattern) {
    const literals = segments[segments.length - 1];
    if (isEscaped) {
      if (character !== "%" && character !== "_" && character !== escape) {
        throw badEscape("ESC_IN_THE_MIDDLE", pattern, `escapes '${character}', which needs no escape`);
      }
      literals[literals.length - 1] += character;
      isEscaped = false;
    } else if (character === escape) isEscaped = true;
    else if (character === "%") segments.push([""]);
    else if (character === "_") literals.push("");
    else literals[literals.length - 1] += character;
  }
  if (isEscaped) throw badEscape("ESC_AT_THE_END", pattern, "ends with the escape character");
  return segments;
}

function badEscape(subclass: string, pattern: string, fault: string): QueryError {
  return new QueryError(`INVALID_FORMAT.${subclass}`, `The LIKE pattern '${pattern}' ${fault}.`);
}

export function matchesLike(text: string, pattern: LikePattern): boolean {
  let position = endOfSegment(text, pattern[0], 0);
  if (pattern.length === 1) return position === text.length;
  for (let index = 1; index < pattern.length - 1 && position >= 0; index++) {
    position = endOfFirstSegment(text, pattern[index], position);
  }
  if (position < 0) return false;

  const last = pattern[pattern.length - 1];
  let start = text.length - last[0].length;
  if (last.length > 1) {
    start = text.length;
    for (let count = widthOf(last); count > 0; count--) start = previousIndex(text, start);
  }
  return start >= position && endOfSegment(text, last, start) === text.length;
}

export function widthOf(segment: Segment): number {
  return codePointCount(segment.join("_"));
}

function endOfSegment(text: string, segment: Segment, start: number): number {
  let position = start;
  for (let index = 0; index < segment.length; index++) {
    if (index > 0) position = nextIndex(text, position);
    if (position > text.length) return -1;
    if (segment[index].length > 0 && !text.startsWith(segment[index], position)) return -1;
    position += segment[index].length;
  }
  return position;
}

function endOfFirstSegment(text: string, segment: Segment, from: number): number {
  if (segment.length === 1) {
    const start = text.indexOf(segment[0], from);
    return start < 0 ? -1 : start + segment[0].length;
  }
  for (let start = from; start <= text.length; start = nextIndex(text, start)) {
    start = text.indexOf(segment[0], start);
    if (start < 0) break;
    const end = endOfSegment(text, segment, start);
    if (end >= 0) return end;
  }
  return -1;
}
