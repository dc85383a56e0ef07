export * from "./between.js";
export * from "./comparisons.js";
export * from "./logic.js";
export * from "./null-tests.js";
