export * from "./aggregates.js";
export * from "./bits.js";
export * from "./operators.js";
export * from "./radix.js";
export * from "./shifts.js";
