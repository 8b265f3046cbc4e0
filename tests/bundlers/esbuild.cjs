// usage: node esbuild.cjs FOLDER
// Builds as a Phoenix application would, once as classic scripts and once as split modules.
const esbuild = require("esbuild");
const path = require("node:path");
const { write } = require("./sources.cjs");

for (const format of ["iife", "esm"]) {
  const root = path.resolve(process.argv[2], format);
  write(root, "assets/js/app.js", 'import "./shared.js"; import "../css/app.css"; import("./lazy.js"); ran.push("app");');
  write(root, "assets/js/admin.js", 'import "./shared.js"; ran.push("admin");');
  write(root, "assets/js/shared.js", 'window.ran = ["shared"];');
  write(root, "assets/js/lazy.js", 'ran.push("lazy");');
  write(root, "assets/css/app.css", "h1 { color: rgb(1, 2, 3); background: url(../logo.svg) }");
  write(root, "assets/logo.svg", '<svg xmlns="http://www.w3.org/2000/svg"/>');
  const { metafile } = esbuild.buildSync({
    absWorkingDir: path.join(root, "assets"),
    entryPoints: ["js/app.js", "js/admin.js"],
    outdir: "../priv/static/assets/js",
    entryNames: "[name]-[hash]",
    loader: { ".svg": "file" },
    bundle: true,
    metafile: true,
    sourcemap: true,
    format,
    splitting: format === "esm",
  });
  write(root, "priv/static/assets/js/metafile.json", JSON.stringify(metafile, null, 1));
  write(root, "assets/meta.json", JSON.stringify(metafile, null, 1));
}
