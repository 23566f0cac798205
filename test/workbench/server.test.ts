// `shotnoise workbench`, as a server and as a command.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { request, type RequestOptions } from "node:http";
import { afterAll, beforeAll, expect, it } from "vitest";
import { startServer } from "./site.js";

const FILE = "examples/data/events.csv";

let server: Awaited<ReturnType<typeof startServer>>;
let url: URL;
beforeAll(async () => {
  server = await startServer([FILE]);
  url = new URL(server.url);
});
afterAll(() => server?.stop());

/** Unlike `fetch`, it sends the path and the host as they are written. */
const statusOf = (options: RequestOptions): Promise<number | undefined> =>
  new Promise((resolve, reject) =>
    request(url.origin, options, (response) => resolve(response.resume().statusCode))
      .on("error", reject)
      .end(),
  );

it("serves the page, and the named file under its key", async () => {
  expect(url.hostname).toBe("127.0.0.1");
  expect(await (await fetch(url)).text()).toContain("<title>shotnoise workbench</title>");
  const file = await fetch(new URL(`file/${url.searchParams.get("file")}`, url));
  expect([file.headers.get("File-Name"), await file.text()]).toEqual(["events.csv", readFileSync(FILE, "utf8")]);
});

it.each(["/../cli.js", "/%2e%2e/cli.js", "/..\\cli.js", "/package.json", `/${FILE}`, "/file/", "/file/0", "/%", "//"])(
  "has nothing at %s",
  async (path) => expect(await statusOf({ path })).toBe(404),
);

it("answers only reads, and only under its own name", async () => {
  const under = (host: string) => statusOf({ headers: { host: `${host}:${url.port}` } });
  expect(await Promise.all(["localhost", "other.test", "127.0.0.1.other.test"].map(under))).toEqual([200, 403, 403]);
  expect([await statusOf({ method: "POST" }), await statusOf({ method: "HEAD" })]).toEqual([405, 200]);
});

it("says why it cannot start", () => {
  const outcome = (...args: string[]) => {
    const { status, stderr } = spawnSync(process.execPath, ["dist/cli.js", "workbench", ...args], { timeout: 60_000 });
    return `${status} ${stderr}`;
  };
  expect(outcome("absent.csv")).toMatch(/^1 shotnoise: absent.csv: no such file/);
  expect(outcome("examples")).toMatch(/^1 shotnoise: examples: expected a file/);
  expect(outcome("--port", "70000")).toMatch(/^2 shotnoise: --port is 70000/);
  expect(outcome("--port", url.port)).toMatch(/^1 shotnoise: --port \d+: address already in use/);
});
