import type { JoinSide, JoinType } from "./join.js";

/** Whether the join makes up NULLs for this side's columns. */
export function isPadded(type: JoinType, side: JoinSide): boolean {
  return type === "full" || (side === "left" ? type === "right" : type === "left" || type === "single");
}

/** Whether a row of this side can reach the output without a match. */
export function keepsUnmatched(type: JoinType, side: JoinSide): boolean {
  if (side === "right") return type === "right" || type === "full";
  return type !== "inner" && type !== "semi" && type !== "right";
}

/** Whether the join only asks if a left row has a match. */
export function testsExistence(type: JoinType): boolean {
  return type === "semi" || type === "anti" || type === "mark";
}

/** Whether each output row holds a real row of this side, so that its input may as well be filtered as the output. */
export function passesRowsOf(type: JoinType, side: JoinSide): boolean {
  return !isPadded(type, side) && !(side === "right" && testsExistence(type));
}

export const SIDES: readonly JoinSide[] = ["left", "right"];

export function opposite(side: JoinSide): JoinSide {
  return side === "left" ? "right" : "left";
}
