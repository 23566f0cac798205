import { expect, it } from "vitest";
import { cachedBytes, MOST_CACHED_BYTES, remembered } from "../../src/engine/cache.js";

it("keeps within its bytes, and makes again only what it has dropped", () => {
  const [owner, made] = [{}, []];
  const ask = (key) =>
    remembered(
      owner,
      key,
      () => made.push(key) && key,
      () => MOST_CACHED_BYTES / 8 / 10,
    );
  for (let key = 0; key < 30; key++) {
    ask(key);
    expect(cachedBytes()).toBeLessThanOrEqual(MOST_CACHED_BYTES);
  }
  expect([ask(29), ask(0)]).toEqual([29, 0]);
  expect(made.slice(30)).toEqual([0]);
});
