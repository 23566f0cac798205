// A worker has no import map.
import * as index from "../node_modules/shotnoise/dist/index.js";
import { gammaQ } from "../node_modules/shotnoise/dist/numerics.js";
import { figures } from "./figures.js";

postMessage(figures({ ...index, gammaQ }));
