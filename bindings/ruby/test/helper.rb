# frozen_string_literal: true

require "fileutils"
require "json"
require "minitest/autorun"
require "pathname"
require "tmpdir"

CHECKOUT = Pathname(__dir__).join("../../..").cleanpath
ROOT = Pathname(Dir.mktmpdir("assetmap"))
Minitest.after_run { FileUtils.remove_entry(ROOT) }

def write(name, content)
  ROOT.join(name).tap do |path|
    path.dirname.mkpath
    path.write(content.is_a?(String) ? content : JSON.generate(content))
  end
end

# A Shakapacker-style manifest whose URLs all carry one build number.
def build(number, name = "public/packs/manifest.json")
  file = ->(base) { "/packs/#{base.sub(".", "-#{number}.")}" }
  entry = ->(own) { { assets: { js: [file["runtime.js"], file["#{own}.js"]], css: [file["#{own}.css"]] } } }
  write(name, { "application.js" => { src: file["application.js"], integrity: "sha256-AAAA" },
                "images/logo.svg" => file["logo.svg"],
                entrypoints: { application: entry["application"], form: entry["form"] } })
end

def urls(html) = html.scan(/(?:src|href)="(.*?)"/).flatten
