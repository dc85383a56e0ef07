export * from "./time-windows.js";
