export * from "./inspection.js";
