// One build, with the manifest written by any of three plugins: webpack --env plugin=NAME
const path = require("node:path");
const AssetsPlugin = require("assets-webpack-plugin");
const MiniCssExtractPlugin = require("mini-css-extract-plugin");
const WebpackAssetsManifest = require("webpack-assets-manifest");
const { WebpackManifestPlugin } = require("webpack-manifest-plugin");

const manifestPlugins = {
  "manifest-plugin": () =>
    new WebpackManifestPlugin({
      generate: (seed, files, entrypoints) => ({
        files: Object.fromEntries(files.map((file) => [file.name, file.path])),
        entrypoints,
      }),
    }),
  "assets-plugin": () =>
    new AssetsPlugin({ useCompilerPath: true, entrypoints: true, includeAuxiliaryAssets: true }),
  "assets-manifest": () =>
    new WebpackAssetsManifest({ entrypoints: true, integrity: true, publicPath: true }),
};

module.exports = ({ plugin = "manifest-plugin" }) => ({
  mode: "production",
  context: path.join(__dirname, "src"),
  entry: { app: "./app.js", admin: "./admin.js", "images/logo": "./images/logo.svg" },
  output: {
    path: path.join(__dirname, "dist", plugin),
    publicPath: "/",
    filename: "assets/[name].[contenthash:8].js",
    assetModuleFilename: "images/[name].[contenthash:8][ext]",
  },
  module: {
    rules: [
      { test: /\.css$/, use: [MiniCssExtractPlugin.loader, "css-loader"] },
      { test: /\.svg$/, type: "asset/resource" },
    ],
  },
  optimization: {
    runtimeChunk: "single",
    splitChunks: {
      cacheGroups: { vendor: { test: /shared/, name: "vendor", chunks: "all", enforce: true } },
    },
  },
  plugins: [
    new MiniCssExtractPlugin({ filename: "assets/[name].[contenthash:8].css" }),
    manifestPlugins[plugin](),
  ],
});
