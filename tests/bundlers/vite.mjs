// usage: node vite.mjs FOLDER
// Builds one page in each of Vite's ways. Vite's own index.html is the oracle for each.
import legacy from "@vitejs/plugin-legacy";
import path from "node:path";
import { build } from "vite";
import { write } from "./sources.cjs";

const VARIANTS = {
  plain: {},
  "import-map": { build: { chunkImportMap: true } },
  "import-map-relative": { base: "./", build: { chunkImportMap: true } },
  cdn: { base: "https://cdn.example/" },
  legacy: { plugins: [legacy({ modernPolyfills: ["es.promise.finally"] })] },
};

for (const [name, variant] of Object.entries(VARIANTS)) {
  const root = path.resolve(process.argv[2], name);
  write(root, "index.html", '<head></head><script type="module" src="/src/app.js"></script>');
  write(root, "src/app.js", 'import "./shared.js"; import "./app.css"; import("./lazy.js"); ran.push("app");');
  write(root, "src/admin.js", 'import "./shared.js"; ran.push("admin");');
  write(root, "src/shared.js", 'import "./shared.css"; window.ran = ["shared"];');
  write(root, "src/lazy.js", 'import "./shared.js"; import "./lazy.css"; ran.push("lazy");');
  write(root, "src/shared.css", "h1 { color: red }");
  write(root, "src/app.css", "h1 { color: rgb(1, 2, 3) }");
  write(root, "src/lazy.css", "h1 { font-size: 7px }");
  const input = { index: `${root}/index.html`, admin: `${root}/src/admin.js` };
  await build({
    root,
    logLevel: "error",
    base: "/build/",
    ...variant,
    build: { manifest: true, outDir: "public/build", copyPublicDir: false, rolldownOptions: { input }, ...variant.build },
    publicDir: false,
  });
}
