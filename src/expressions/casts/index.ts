export * from "./functions.js";
export * from "./number-formats.js";
