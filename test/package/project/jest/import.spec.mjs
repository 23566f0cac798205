import * as shotnoise from "shotnoise";
import * as node from "shotnoise/node";
import suite from "./suite.cjs";

suite(shotnoise, node);
