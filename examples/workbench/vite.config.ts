import { defineConfig } from "vite";

export default defineConfig({
  // The built folder works under any path of any static host.
  base: "./",
  worker: { format: "es" },
  preview: { host: "127.0.0.1" },
  server: { host: "127.0.0.1" },
});
