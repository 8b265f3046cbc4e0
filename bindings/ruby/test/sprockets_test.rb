# frozen_string_literal: true

require_relative "rails_helper"
require "sprockets/railtie"

write("app/assets/config/manifest.js", "//= link_tree ../files")
%w[app.js lib/tool.min.js app.css print.css logo.svg font.woff].each { write("app/assets/files/#{_1}", "/* #{_1} */") }
boot_rails do |config|
  config.assets.digest = true
  config.assets.compile = false
  config.assetmap.manifest = "public/assets"
end
precompiler = Sprockets::Railtie.build_environment(Rails.application, true)
Sprockets::Manifest.new(precompiler, ROOT.join("public/assets").to_s).compile("manifest.js")
ActionView::Base.assets_manifest = Sprockets::Manifest.new(nil, ROOT.join("public/assets").to_s)

# sprockets-rails' own helpers and ours, on the manifest that Sprockets wrote.
class SprocketsTest < RailsTest
  NAMES = ["app", "app.js", "app?v=1#x", "lib/tool.min", :app, "/plain.js", "//cdn.example/a.js", "https://cdn.example/a"].freeze
  TAG_OPTIONS = [
    {}, { defer: true }, { async: true, crossorigin: true }, { integrity: true }, { integrity: "sha256-own" },
    { integrity: false, "data-x" => "<\">" }, { data: { turbo_track: "reload" }, media: "all" }, { nopush: false },
    { host: "other.example" }, { host: "other.example", protocol: :relative }, { skip_pipeline: true }
  ].freeze
  CALLS = [
    *NAMES.product(TAG_OPTIONS).map { |name, options| [:javascript_include_tag, name, options] },
    *["app", "print.css", "/plain"].product(TAG_OPTIONS).map { |name, options| [:stylesheet_link_tag, name, options] },
    *%i[javascript_path javascript_url].product(NAMES),
    *%i[asset_path asset_url image_path font_path].product(["logo.svg", "font.woff?#iefix", "", " ", nil, "nope.png"]),
    [:javascript_include_tag, "app", "/plain", "lib/tool.min"], [:javascript_include_tag, "app.js", { extname: false }],
    [:javascript_include_tag, "nope"], [:asset_path, "app", { extname: ".css" }], [:asset_path, "data:image/gif,x"],
    [:image_tag, "logo.svg", { size: "16" }], [:favicon_link_tag, "logo.svg"], [:preload_link_tag, "app.css"]
  ].freeze
  SETTINGS = [
    {}, { asset_host: "https://cdn.example" }, { asset_host: "cdn%d.example" }, { relative_url_root: "/shop" },
    { asset_host: ->(source, request) { "#{request.protocol}#{source.size}.example" } },
    { asset_host: "cdn.example", relative_url_root: "/shop" }
  ].freeze

  Stock = stock_helpers

  # Fails if Sprockets is asked for a name that it has.
  module Ours
    def resolve_asset_path(path, *) = (raise "fell through for #{path}" unless path.start_with?("nope"))
  end

  def setup = AssetMap::Railtie.resolver.reload

  def outcome(side, origin, (helper, *arguments))
    helpers = view(origin).extend(side)
    result = helpers.public_send(helper, *arguments.deep_dup)
    [result, result.html_safe?, helpers.response.headers["Link"].presence]
  rescue ArgumentError, Sprockets::Rails::Helper::AssetNotFound => e
    [e.class, e.message]
  end

  def test_the_helpers_agree
    SETTINGS.product(%w[https://shop.example http://shop.example]).each do |settings, origin|
      with_settings(settings) do
        # Twice, since names are remembered.
        (CALLS * 2).each do |call|
          next if call[1] == "app?v=1#x" && call.dig(2, :integrity) == true # Sprockets loses the digest.

          assert_equal outcome(Stock, origin, call), outcome(Ours, origin, call), [call, settings, origin].inspect
        end
      end
    end
    assert_match(%r{src="/assets/app-\h{64}.js" integrity="sha256-},
                 render("<%= javascript_include_tag 'app', integrity: true %>"))
  end

  def test_an_application_can_migrate_piece_by_piece
    AssetMap::Railtie.resolver.update(JSON.generate("app.js" => "/packs/app.js",
                                                    entrypoints: { app: { js: %w[/packs/rt.js /packs/app.js] } }))
    html = render("<%= javascript_include_tag 'app', 'lib/tool.min' %><%= stylesheet_link_tag 'app' %>")
    assert_equal %w[/packs/rt.js /packs/app.js /assets/lib/tool.min.js /assets/app.css], urls(html.gsub(/-\h{64}/, ""))
    assert_equal [nil, "sha256-"], %w[app.js app.css].map { view.asset_integrity(_1)&.first(7) }
  ensure
    AssetMap::Railtie.resolver.update(ROOT.glob("public/assets/.sprockets-manifest-*").first.read)
  end
end
