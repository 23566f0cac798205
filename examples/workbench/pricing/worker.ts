import { serve } from "../work/serve.js";
import { price } from "./price.js";

serve(price);
