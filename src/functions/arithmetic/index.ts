export * from "./operators.js";
export * from "./signs.js";
