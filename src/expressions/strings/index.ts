export * from "./edits.js";
export * from "./lengths.js";
export * from "./letters.js";
export * from "./lists.js";
export * from "./matching.js";
export * from "./parts.js";
export * from "./regular-expressions.js";
