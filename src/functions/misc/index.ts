export * from "./encryption.js";
export * from "./failures.js";
export * from "./identifiers.js";
export * from "./inspection.js";
export * from "./operator-calls.js";
export * from "./session.js";
