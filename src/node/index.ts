export { createPool, type Pool } from "./pool/index.js";
