export { QueryError } from "../runtime/errors.js";
export { DataFrame } from "./api/data-frame.js";
export { Session } from "./api/session.js";
