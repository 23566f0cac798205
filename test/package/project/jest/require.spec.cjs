require("./suite.cjs")(require("shotnoise"), require("shotnoise/node"));
