import { enableSimulation } from "shotnoise";
import { serve } from "../work/serve.js";
import { price } from "./price.js";

enableSimulation();
serve(price);
