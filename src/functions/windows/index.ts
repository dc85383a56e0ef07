export * from "./offsets.js";
export * from "./ranking.js";
export * from "./time-windows.js";
