export * from "./explode.js";
export * from "./stack.js";
