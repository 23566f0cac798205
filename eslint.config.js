import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

// ESLint cannot parse a decorator on a function, so blank them and keep every position.
const withoutDecorators = {
  meta: { name: "without-decorators" },
  preprocess: (text) => [text.replace(/@(inline|lazy)\b/g, (decorator) => " ".repeat(decorator.length))],
  postprocess: (messages) => messages.flat(),
};

const NODE = { regex: "^node:", message: "Only src/node may use Node's modules." };
const WASM = {
  regex: "(^|/)build/|^@assemblyscript/|/wasm/(core|simulator|fitter|heap)\\.js$",
  message: "Only src/wasm sees a pointer.",
};
const FEATURES = ["contracts", "simulate", "fit", "tables", "jobs", "batch"];

/** Forbids a folder of src to import the folders above it. */
function layer(folder, above, others = [NODE, WASM]) {
  const upward = { regex: `^(\\.\\./)+(${above.join("|")})/`, message: `src/${folder} lies below that folder.` };
  return {
    files: [`src/${folder}/**`],
    rules: { "no-restricted-imports": ["error", { patterns: [upward, ...others] }] },
  };
}

export default typescript.config(
  { ignores: ["build", "dist", "coverage"] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ["src/**", "assembly/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  { files: ["assembly/**/*.ts"], processor: withoutDecorators, rules: { "no-loss-of-precision": "off" } },
  { files: ["test/**"], rules: { "no-loss-of-precision": "off" } },
  {
    files: ["src/**"],
    rules: {
      "no-restricted-properties": [
        "error",
        ...[
          "exp",
          "expm1",
          "log",
          "log1p",
          "log2",
          "log10",
          "pow",
          "sin",
          "cos",
          "tan",
          "atan",
          "atan2",
          "hypot",
          "cbrt",
        ].map((property) => ({
          object: "Math",
          property,
          message: "It differs between engines: use src/wasm/elementary.",
        })),
      ],
      "no-restricted-syntax": [
        "error",
        {
          selector: "BinaryExpression[operator='**']",
          message: "It differs between engines: use src/wasm/elementary.",
        },
      ],
    },
  },
  { files: ["src/*.ts"], rules: { "no-restricted-imports": ["error", { patterns: [NODE, WASM] }] } },
  layer("model", ["wasm", "engine", ...FEATURES, "node"]),
  layer("wasm", ["engine", ...FEATURES, "node"], [NODE]),
  layer("engine", [...FEATURES, "node"]),
  ...["contracts", "simulate", "fit", "tables"].map((folder) => layer(folder, ["jobs", "batch", "node"])),
  layer("jobs", ["batch", "node"]),
  layer("batch", ["node"]),
  { files: ["src/node/**"], rules: { "no-restricted-imports": ["error", { patterns: [WASM] }] } },
);
