export * from "./functions.js";
export * from "./number-formats.js";
export * from "./to-char.js";
