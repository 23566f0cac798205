import { serve } from "../work/serve.js";
import { read } from "./read.js";

serve(read);
