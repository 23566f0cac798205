import { enableSimulation } from "../../index.js";
import { serve } from "../work/serve.js";
import { price } from "./price.js";

enableSimulation();
serve(price);
