export * from "./count.js";
export * from "./extremes.js";
export * from "./grouping.js";
export * from "./logical.js";
export * from "./moments.js";
export * from "./picks.js";
export * from "./sum.js";
