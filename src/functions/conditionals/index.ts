export * from "./extremes.js";
export * from "./functions.js";
