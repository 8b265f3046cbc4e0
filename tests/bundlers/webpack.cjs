// usage: node webpack.cjs BUNDLER SEEDS FOLDER
// Builds one random configuration for each seed. Beside each build, expected.json has the files of
// each entry as the bundler itself lists them.
const Module = require("node:module");
const path = require("node:path");
const { Random, range, write, writeExpected, writeSources } = require("./sources.cjs");

const [bundler, seeds, folder] = process.argv.slice(2);
const version = { webpack3: 3, webpack4: 4 }[bundler] ?? 5;
const isCurrent = bundler === "webpack" || bundler === "rspack";

// Plugins ask for "webpack", and must get the one under test.
const resolve = Module._resolveFilename;
Module._resolveFilename = function (request, ...rest) {
  const name = bundler === "rspack" ? request : request.replace(/^webpack(?=\/|$)/, bundler);
  return resolve.call(this, name, ...rest);
};
const webpack = bundler === "rspack" ? require("@rspack/core").rspack : require("webpack");

function manifestPlugin(random, output) {
  if (bundler === "rspack") {
    return new (require("rspack-manifest-plugin").RspackManifestPlugin)();
  }
  if (version < 5) {
    return new (require("webpack-manifest-plugin2"))();
  }
  if (random.chance(0.2)) {
    return new (require("assets-webpack-plugin"))({ path: output, filename: "manifest.json" });
  }
  const plugin = isCurrent ? "webpack-manifest-plugin" : "webpack-manifest-plugin3";
  return new (require(plugin).WebpackManifestPlugin)();
}

function splitChunks(random) {
  const group = (name, test, more) => ({ name, test, chunks: "all", enforce: true, ...more });
  return random.pick([
    false,
    { chunks: "async", minSize: 0 },
    { chunks: "all", minSize: 0 },
    { chunks: "all", minSize: 0 },
    { chunks: "initial", minSize: 0, automaticNameDelimiter: "-" },
    { cacheGroups: { a: group("zebra", /lib[01]/), b: group("base", /lib[23]/) } },
    { cacheGroups: { a: group("vendor", /lib0/), b: group("commons", /lib1/) } },
    { cacheGroups: { a: group("vendors", /lazy-lib/), b: group("polyfills", /lib3/) } },
    { cacheGroups: { a: group("looks", /lib\d\.css/), b: group("kit/parts", /lib[12]\.js/) } },
  ]);
}

function configure(random, root) {
  const { entries, hasStyles } = writeSources(random, root, { allowsStyles: version > 3 });
  const hash = random.pick(["", `.[${version > 3 ? "contenthash" : "chunkhash"}:8]`]);
  const name = random.pick(["[name]", "js/[name]"]) + hash;
  const config = {
    context: root,
    entry: Object.fromEntries(entries.map((entry) => [entry, `./src/${entry}.js`])),
    devtool: random.pick([false, false, "eval", "source-map", "inline-source-map"]),
    output: { path: path.join(root, "dist"), publicPath: "/static/", filename: `${name}.js` },
    resolveLoader: { modules: [path.join(__dirname, "node_modules")] },
  };
  config.plugins = [manifestPlugin(random, config.output.path)];
  const isProduction = random.chance(0.6);
  if (random.chance(0.2)) {
    config.plugins.push(new webpack.BannerPlugin("Licensed. See push([[1]]) for webpackJsonp."));
  }
  if (random.chance(0.2)) {
    config.output[version < 5 ? "jsonpFunction" : "chunkLoadingGlobal"] = "shopChunks";
  }
  if (version === 3) {
    const names = random.pick([[], ["shared"], ["zebra", "boot"], ["vendor", "manifest"]]);
    config.plugins.push(...names.map((name) => new webpack.optimize.CommonsChunkPlugin({ name })));
    config.plugins.push(...(isProduction ? [new webpack.optimize.UglifyJsPlugin()] : []));
    return config;
  }

  config.mode = isProduction ? "production" : "development";
  config.optimization = {
    splitChunks: splitChunks(random),
    runtimeChunk: random.pick([
      false,
      false,
      "single",
      "multiple",
      { name: "boot" },
      { name: (entry) => `${entry.name}-loader` },
    ]),
  };
  if (hasStyles) {
    const plugin = isCurrent ? "mini-css-extract-plugin" : "mini-css-extract-plugin1";
    const Extract = bundler === "rspack" ? webpack.CssExtractRspackPlugin : require(plugin);
    config.plugins.push(new Extract({ filename: `${name.replace("js", "css")}.css` }));
    const use = [Extract.loader, "css-loader"];
    config.module = { rules: [{ test: /\.css$/, use, type: "javascript/auto" }] };
  }
  if (version === 5 && random.chance(0.3)) {
    // Each of these depends on the one before it.
    for (const [index, entry] of entries.slice(1, random.pick([2, 3])).entries()) {
      config.entry[entry] = { import: config.entry[entry], dependOn: entries[index] };
    }
  }
  if (version === 5 && random.chance(0.25)) {
    config.target = ["web", "es5"];
  } else if (isCurrent && random.chance(0.3)) {
    config.output.module = true;
    config.experiments = { outputModule: true };
    config.devtool &&= "source-map";
  }
  return config;
}

async function build(seed) {
  const root = path.resolve(folder, `${bundler}-${seed}`);
  const config = configure(new Random(seed), root);
  if (bundler === "webpack") {
    const LoadablePlugin = require("@loadable/webpack-plugin");
    const global = { chunkLoadingGlobal: config.output.chunkLoadingGlobal ?? "webpackChunkshop" };
    config.plugins.push(new LoadablePlugin({ filename: "../loadable-stats.json", ...global }));
  }
  const stats = await new Promise((done, fail) =>
    webpack(config, (error, stats) => (error ? fail(error) : done(stats))),
  );
  // Rspack gives none of this unless asked.
  const parts = { assets: true, chunks: true, chunkRelations: true, entrypoints: true, ids: true };
  write(root, "stats.json", JSON.stringify(stats.toJson({ ...parts, publicPath: true })));
  writeExpected(root, stats, { prefix: "/static/", isModule: Boolean(config.output.module) });
}

(async () => {
  for (const seed of range(seeds)) {
    await build(seed);
  }
})();
