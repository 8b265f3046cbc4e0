// What the builds share: seeded choices, a small random application, and the expected answer.
const fs = require("node:fs");
const path = require("node:path");

class Random {
  constructor(seed) {
    this.state = Math.imul(seed + 1, 0x9e3779b9);
  }

  next() {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) | 0;
    return (Math.imul(this.state ^ (this.state >>> 15), 0x2c1b3c6d) >>> 0) / 2 ** 32;
  }

  chance(probability) {
    return this.next() < probability;
  }

  pick(items) {
    return items[Math.floor(this.next() * items.length)];
  }

  shuffled(items) {
    const keyed = items.map((item) => [this.next(), item]);
    return keyed.sort(([a], [b]) => a - b).map(([, item]) => item);
  }
}

function write(root, name, text) {
  fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
  fs.writeFileSync(path.join(root, name), text);
}

// Entries import some of four libraries, in any order, and may load lazy chunks.
function writeSources(random, root, { allowsStyles }) {
  const hasStyles = allowsStyles && random.chance(0.7);
  const module = (name, lines = []) => {
    if (hasStyles && random.chance(0.6)) {
      write(root, `${name}.css`, `.${path.basename(name)} { color: red }\n`);
      lines.push(`import "./${path.basename(name)}.css";`);
    }
    write(root, `${name}.js`, [...lines, `console.log("${name}");\n`].join("\n"));
  };
  const libraries = ["lib0", "lib1", "lib2", "lib3"];
  [...libraries, "lazy-lib"].forEach((name) => module(`node_modules/${name}`));
  module("src/chart", ['import "lazy-lib";']);
  module("src/editor", ['import "lazy-lib";', 'import "lib1";']);

  const names = ["app", "admin", "app-admin", "checkout", "common"];
  const entries = random.shuffled(names).slice(0, random.pick([1, 2, 3, 4]));
  for (const entry of entries) {
    const used = random.shuffled(libraries).filter(() => random.chance(0.6));
    const lazy = ['/* webpackChunkName: "chart" */ "./chart.js"', '"./editor.js"'];
    module(`src/${entry}`, [
      ...used.map((name) => `import "${name}";`),
      ...lazy.filter(() => random.chance(0.4)).map((target) => `import(${target});`),
    ]);
  }
  write(root, "package.json", '{"name": "shop"}');
  return { entries, hasStyles };
}

function writeExpected(root, stats, { prefix, isModule }) {
  const { errors, entrypoints } = stats.toJson({ entrypoints: true, errors: true });
  if (errors.length > 0) {
    throw new Error(`${root}: ${JSON.stringify(errors[0])}`);
  }
  const dependOn = (name) => stats.compilation.options.entry[name]?.dependOn ?? [];
  // The statistics leave out what an entry gets through dependOn, which a page needs all the same.
  const files = (name) => [
    ...dependOn(name).flatMap(files),
    ...entrypoints[name].assets.map((asset) => prefix + (asset.name ?? asset).replace(/^\//, "")),
  ];
  const names = Object.keys(entrypoints);
  const entries = Object.fromEntries(names.map((name) => [name, [...new Set(files(name))]]));
  const usesDependOn = names.some((name) => dependOn(name).length > 0);
  write(root, "expected.json", JSON.stringify({ entries, isModule, usesDependOn }, null, 1));
}

function range(seeds) {
  const [first, last] = seeds.split("-").map(Number);
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

module.exports = { Random, range, write, writeExpected, writeSources };
