import { compute } from "./compute.js";
import { show } from "./show.js";

show(compute(), new Worker(new URL("./worker.js", import.meta.url), { type: "module" }));
