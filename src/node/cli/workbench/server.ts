// Serves the workbench, and perhaps one file of the user's, to this machine alone.
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { open } from "node:fs/promises";
import { createServer, type IncomingMessage, type OutgoingHttpHeaders, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, extname, join } from "node:path";
import { pipeline } from "node:stream/promises";

const LOOPBACK = "127.0.0.1";
/** Another site can point a name of its own at this machine. The port may be a tunnel's. */
const OWN_HOST = /^(127\.0\.0\.1|localhost)(:\d+)?$/i;
const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
};
const HEADERS = {
  "Cache-Control": "no-store",
  "Content-Type": "text/plain; charset=utf-8",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Referrer-Policy": "no-referrer",
  "X-Content-Type-Options": "nosniff",
  "X-Frame-Options": "DENY",
};

/** By address. All are listed at the start, so no path on disk is ever made from a request. */
type Routes = Map<string, { readonly path: string; readonly headers: OutgoingHttpHeaders }>;

async function respond(routes: Routes, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const refuse = (status: number, reason: string, headers = {}): void =>
    void response.writeHead(status, { ...HEADERS, ...headers }).end(`${reason}\n`);
  if (!OWN_HOST.test(request.headers.host ?? "")) return refuse(403, `Open the workbench at ${LOOPBACK}.`);
  if (request.method !== "GET" && request.method !== "HEAD") return refuse(405, "Not allowed.", { Allow: "GET, HEAD" });
  const route = routes.get(request.url?.split("?")[0] ?? "");
  const file = route && (await open(route.path).catch(() => undefined));
  if (!file) return refuse(404, "Not found.");
  await pipeline(file.createReadStream(), response.writeHead(200, { ...HEADERS, ...route.headers }));
}

/**
 * @param site The folder of the built page.
 * @param port 0 for any that is free.
 * @returns The address to open.
 */
export async function serveWorkbench(site: string, port: number, file?: string): Promise<string> {
  const routes: Routes = new Map();
  for (const name of readdirSync(site)) {
    const headers = { "Content-Type": `${TYPES[extname(name)] ?? "text/plain"}; charset=utf-8` };
    routes.set(`/${name}`, { path: join(site, name), headers });
    if (name === "index.html") routes.set("/", { path: join(site, name), headers });
  }
  // Other users of this machine can reach the port, but cannot guess the key.
  const key = randomBytes(16).toString("hex");
  if (file !== undefined) {
    const headers = { "Content-Type": "application/octet-stream", "File-Name": encodeURIComponent(basename(file)) };
    routes.set(`/file/${key}`, { path: file, headers });
  }
  const server = createServer((request, response) =>
    respond(routes, request, response).catch(() => response.destroy()),
  );
  await once(server.listen(port, LOOPBACK), "listening");
  return `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/${file === undefined ? "" : `?file=${key}`}`;
}
