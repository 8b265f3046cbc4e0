// usage: node mix.cjs SEEDS FOLDER
// As webpack.cjs, with the Laravel Mix of the example front end.
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { Random, range, write, writeSources } = require("./sources.cjs");

const [seeds, folder] = process.argv.slice(2);
const modules = path.resolve(__dirname, "../../examples/frontend/node_modules");
const EXTRACTS = [
  "",
  'mix.extract(["lib0", "lib1"]);',
  'mix.extract(["lib0"], "js/zebra.js").extract(["lib2"], "js/parts/base.js");',
  'mix.extract(["lib1"], "js/vendor-one.js").extract();',
];

fs.mkdirSync(folder, { recursive: true });
fs.symlinkSync(modules, path.join(folder, "node_modules"));
for (const seed of range(seeds)) {
  const [root, random] = [path.resolve(folder, `mix-${seed}`), new Random(seed)];
  const { entries } = writeSources(random, root, { allowsStyles: false });
  write(root, "src/site.css", "body { margin: 0 }");
  write(
    root,
    "webpack.mix.js",
    `const mix = require("laravel-mix");
     mix.setPublicPath("dist").disableNotifications().version().css("src/site.css", "css");
     ${JSON.stringify(entries)}.forEach((entry) => mix.js("src/" + entry + ".js", "js"));
     mix.scripts(["node_modules/lib3.js"], "dist/js/joined.js");
     ${EXTRACTS[seed % EXTRACTS.length]}
     mix.after((stats) => require("${__dirname}/sources.cjs").writeExpected(".", stats, { prefix: "/" }));`,
  );
  const env = { ...process.env, NODE_ENV: seed % 3 ? "production" : "development" };
  const config = `--config=${modules}/laravel-mix/setup/webpack.config.js`;
  execFileSync(`${modules}/.bin/webpack`, [config], { cwd: root, env });
}
