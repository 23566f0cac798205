import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import * as shotnoise from "../../src/index.js";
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
  expect(Object.keys(shotnoise).filter((name) => !new RegExp(`\`${name}[\`(]`).test(reference))).toEqual([]);
});
