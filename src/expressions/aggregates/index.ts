export * from "./count.js";
export * from "./extremes.js";
export * from "./sum.js";
export * from "./grouping.js";
