import path from "node:path";

const source = (name) => path.join(import.meta.dirname, "src", name);

export default {
  root: source(""),
  server: { host: "127.0.0.1" },
  build: {
    manifest: true,
    outDir: "../dist/vite",
    emptyOutDir: true,
    assetsInlineLimit: 0,
    rolldownOptions: { input: ["app.js", "admin.js", "images/logo.svg"].map(source) },
  },
};
