import { start as startTungstite } from "./tungstite.js";

export const start = (threads) => startTungstite(threads, "interpreted");
