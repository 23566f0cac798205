import { compute } from "./compute.js";

postMessage(compute());
