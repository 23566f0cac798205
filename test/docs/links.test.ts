import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import * as shotnoise from "../../src/index.js";
import * as node from "../../src/node/index.js";
import * as numerics from "../../src/numerics.js";
import * as formats from "../../src/tables/formats/index.js";
import { PAGES, ROOT, textOf } from "./pages.js";

const anchorsOf = (page: string): string[] =>
  Array.from(textOf(page).matchAll(/^#+ (.*)$/gm), ([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\d -]/gu, "")
      .replaceAll(" ", "-"),
  );

it.each(PAGES)("the links of %s lead somewhere", (page) => {
  const broken = Array.from(textOf(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g))
    .filter(([, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return !existsSync(join(ROOT, target)) || (anchor !== "" && !anchorsOf(target).includes(anchor));
    })
    .map(([link]) => link);
  expect(broken).toEqual([]);
});

it("the README lists every page", () => {
  expect(PAGES.slice(1).filter((page) => !textOf("README.md").includes(`(${page})`))).toEqual([]);
});

it("the API reference names every export", () => {
  const reference = textOf("docs/api.md");
  const names = [shotnoise, node, numerics, formats].flatMap((entry) => Object.keys(entry));
  expect(names.filter((name) => !new RegExp(`\`${name}[\`(]`).test(reference))).toEqual([]);
});
