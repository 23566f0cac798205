import { builtinModules } from "node:module";
import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

// ESLint cannot parse a decorator on a function, so blank them and keep every position.
const withoutDecorators = {
  meta: { name: "without-decorators" },
  preprocess: (text) => [text.replace(/@(inline|lazy)\b/g, (decorator) => " ".repeat(decorator.length))],
  postprocess: (messages) => messages.flat(),
};

const BASE = ["model", "wasm", "engine", "loads"];
const FEATURES = ["contracts", "simulate", "fit", "tables"];

/** The folders of src, each with the others that it may import. */
const LAYOUT = {
  model: [],
  charts: [],
  wasm: ["model"],
  numerics: ["model", "wasm"],
  engine: ["model", "wasm"],
  loads: ["model", "wasm", "engine"],
  allocation: BASE,
  ...Object.fromEntries(FEATURES.map((folder) => [folder, BASE])),
  sensitivities: BASE,
  jobs: [...BASE, "contracts", "sensitivities", "allocation"],
  batch: [...BASE, "contracts", "jobs"],
  bootstrap: [...BASE, ...FEATURES],
  report: [...BASE, ...FEATURES, "jobs", "bootstrap", "sensitivities", "charts"],
  node: [...BASE, ...FEATURES, "jobs", "batch", "bootstrap", "report"],
  workbench: [...BASE, ...FEATURES, "allocation", "sensitivities", "jobs", "report", "charts"],
};

const NODE = {
  regex: `^(node:|(${[...builtinModules, "commander"].join("|")})$)`,
  message: "Only src/node may use what needs Node.",
};
const POINTERS = {
  regex: "(^|/)build/|^@assemblyscript/|/wasm/(core|simulator|fitter|heap)\\.js$",
  message: "Only src/wasm sees a pointer.",
};
const NODE_FOLDER = { regex: "^\\./node/", message: "This entry must load in a browser." };
const INTERNALS = {
  regex: "^(\\.\\./)+(src|dist|build)/",
  message: 'Examples use the public API: import "shotnoise".',
};

const forbid = (files, patterns) => ({ files: [files], rules: { "no-restricted-imports": ["error", { patterns }] } });

function layer([folder, allowed]) {
  const others = Object.keys(LAYOUT).filter((other) => other !== folder && !allowed.includes(other));
  return forbid(`src/${folder}/**`, [
    { regex: `^(\\.\\./)+(${others.join("|")})/`, message: `src/${folder} may import only [${allowed.join(", ")}].` },
    ...(folder === "node" ? [] : [NODE]),
    ...(folder === "wasm" ? [] : [POINTERS]),
  ]);
}

export default typescript.config(
  { ignores: ["build", "**/dist", "coverage"] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ["src/**", "assembly/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  { files: ["assembly/**/*.ts"], processor: withoutDecorators, rules: { "no-loss-of-precision": "off" } },
  { files: ["**/*.cjs"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  { files: ["test/**"], rules: { "no-loss-of-precision": "off" } },
  {
    files: ["src/**"],
    // A chart's logarithms only place pixels, and it must draw without the engine.
    ignores: ["src/charts/**"],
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
  // These only draw, or are the plain JavaScript that the package is timed against.
  {
    files: ["src/workbench/{benchmark,view}/**"],
    rules: { "no-restricted-properties": "off", "no-restricted-syntax": "off" },
  },
  forbid("src/**", [NODE, POINTERS, NODE_FOLDER]),
  Object.entries(LAYOUT).map(layer),
  forbid("examples/**", [INTERNALS]),
);
