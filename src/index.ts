export { AccuracyError, ModelError } from "./model/errors.js";
