// The JSON Schema of job files, made from the schemas that check them. Its descriptions are the API's own comments.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { toJsonSchema, type JsonSchema, type OverrideSchemaContext } from "@valibot/to-json-schema";
import ts from "typescript";
import { jobSchema } from "./src/jobs/job.js";

const FOLDERS = ["src/model", "src/engine/queries", "src/contracts", "src/jobs"];

function commentOf(node: ts.Node | undefined): string | undefined {
  const doc = node && ts.getJSDocCommentsAndTags(node).find(ts.isJSDoc);
  return ts.getTextOfJSDocComment(doc?.comment)?.replace(/\s+/g, " ");
}

/** The exported functions, constants and interfaces, by name. */
function exportedDeclarations(): Map<string, ts.Declaration> {
  const files = FOLDERS.flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: "utf8" }).map((file) => `${folder}/${file}`),
  );
  const declarations = files
    .filter((file) => file.endsWith(".ts"))
    .flatMap((file) => ts.createSourceFile(file, readFileSync(file, "utf8"), ts.ScriptTarget.Latest, true).statements)
    .flatMap((node): readonly ts.NamedDeclaration[] => {
      if (ts.isVariableStatement(node)) return node.declarationList.declarations;
      return ts.isFunctionDeclaration(node) || ts.isInterfaceDeclaration(node) ? [node] : [];
    })
    .filter((node) => ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Export);
  return new Map(declarations.map((node) => [node.name!.getText(), node]));
}

const DECLARATIONS = exportedDeclarations();

function describeFields({ properties = {} }: JsonSchema, interfaceName: string): void {
  const declaration = DECLARATIONS.get(interfaceName);
  if (!declaration || !ts.isInterfaceDeclaration(declaration)) return;
  for (const member of declaration.members) {
    const field = properties[member.name!.getText()];
    if (typeof field === "object") field.description = commentOf(member) ?? field.description;
  }
}

/** A node's `type` names a constructor or a call, whose second parameter, if any, holds the terms. */
function describeNode(schema: JsonSchema): void {
  const type = schema.properties?.type as JsonSchema | undefined;
  if (!type) return;
  const declaration = DECLARATIONS.get(type.const as string);
  schema.description = type.description = commentOf(declaration);
  const terms = declaration && ts.isFunctionDeclaration(declaration) ? declaration.parameters[1]?.type : undefined;
  if (terms) describeFields(schema, terms.getText());
}

/** Whether a file could hold it: `changeOfMeasure` needs a function. */
const isData = (option: JsonSchema | boolean): boolean =>
  !Object.values((option as JsonSchema).properties ?? {}).some((field) => (field as JsonSchema).not);

function refine({ valibotSchema, jsonSchema }: OverrideSchemaContext): JsonSchema | undefined {
  if (valibotSchema.type === "custom") return { not: {} };
  if (jsonSchema.anyOf) jsonSchema.anyOf = jsonSchema.anyOf.filter(isData);
  if (valibotSchema.type === "strict_object") describeNode(jsonSchema);
  if (valibotSchema.type === "number" && "message" in valibotSchema) {
    jsonSchema.description = `Expected ${valibotSchema.message}.`;
  }
  return undefined;
}

export function writeJobSchema(): void {
  // Rules across fields, such as weights that sum to 1, have no form in JSON Schema.
  const schema = toJsonSchema(jobSchema, {
    ignoreActions: ["check", "raw_check", "transform"],
    overrideSchema: refine,
  });
  describeFields(schema, "Job");
  describeFields(schema, "QueryOptions");
  const text = JSON.stringify({ $schema: schema.$schema, title: "A shotnoise job", ...schema }, null, 1);
  writeFileSync("dist/job.schema.json", `${text}\n`);
}
