// A model as the queries see it: checked, with its law made once.
import { checkModel } from "../../model/models.js";
import { withoutMeasures } from "../../model/net.js";
import type { Model } from "../../model/types.js";
import { lawOfValid } from "../laws/index.js";
import type { Law } from "../laws/law.js";

export { lawOfValid };

export const lawOfModel = (model: unknown): Law => lawOfValid(checkModel(model));

/** The law without the model's changes of measure. @param model Validated. */
export const netLawOf = (model: Model): Law => lawOfValid(withoutMeasures(model));
