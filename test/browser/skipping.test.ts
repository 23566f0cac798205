import { afterEach, expect, test, vi } from "vitest";
import { lacksBrowser } from "../support/browser.js";

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

test("with no browser, the tests say that they were skipped", () => {
  vi.stubEnv("PATH", "").stubEnv("REQUIRE_BROWSER", "");
  const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  expect(lacksBrowser("these tests")).toBe(true);
  expect(write).toHaveBeenCalledWith(expect.stringMatching(/^Skipped these tests\. No Chromium/));
});

test("with REQUIRE_BROWSER, they fail instead", () => {
  vi.stubEnv("PATH", "").stubEnv("REQUIRE_BROWSER", "1");
  expect(() => lacksBrowser("these tests")).toThrow("No Chromium");
});
