# frozen_string_literal: true

require_relative "rails_helper"

boot_rails { |config| config.assetmap.manifest = "public/build" }

# The stock helpers on a Vite build.
class RailsModulesTest < RailsTest
  MANIFEST = {
    "app.ts" => { file: "app-1.mjs", name: "app", isEntry: true, imports: ["_s.js"], css: ["app-1.css"] },
    "form.ts" => { file: "form-1.js", name: "form", isEntry: true, imports: ["_s.js"] }, "_s.js" => { file: "s-1.js" }
  }.freeze

  def setup
    FileUtils.rm_f(ROOT.join("public/build/importmap.json"))
    write("public/build/.vite/manifest.json", MANIFEST)
    AssetMap::Railtie.resolver.reload
  end

  def test_entries_are_modules_with_preloads
    html = render("<%= stylesheet_link_tag 'form' %><%= javascript_include_tag 'app', crossorigin: true %>")
    assert_equal <<~HTML.chomp, html
      <link rel="modulepreload" href="/build/s-1.js" crossorigin="anonymous" />
      <script src="/build/app-1.mjs" crossorigin="anonymous" type="module"></script>
    HTML
    assert_includes link_header, "</build/app-1.mjs>; rel=modulepreload"
  end

  def test_a_nonce_reaches_the_preloads_and_vite_once
    html = render("<%= javascript_include_tag 'app', nonce: true %><%= javascript_include_tag 'form', nonce: true %>")
    assert html.start_with?(%(<meta property="csp-nonce" nonce="#{nonce}" />))
    assert_equal %w[meta link script script], html.scan(/<(\w+) [^>]*nonce="#{nonce}"/).flatten
    refute_match(/<(meta|link)[^>]*nonce/, render("<%= javascript_include_tag 'app', nonce: false %>"))
  end

  # The setting is that of Rails 8.1.
  def test_preloads_follow_the_automatic_nonce
    ActionView::Helpers::AssetTagHelper.mattr_accessor(:auto_include_nonce_for_scripts)
    ActionView::Helpers::AssetTagHelper.auto_include_nonce_for_scripts = true
    html = render("<%= javascript_include_tag 'app' %>")
    assert_includes html, %(<link rel="modulepreload" href="/build/s-1.js" nonce="#{nonce}" />)
    refute_match(/<link[^>]*nonce/, render("<%= javascript_include_tag 'app', nonce: false %>"))
  ensure
    ActionView::Helpers::AssetTagHelper.auto_include_nonce_for_scripts = nil
  end

  def test_the_chunk_import_map_comes_first_and_once
    write("public/build/importmap.json", { imports: { "/build/s-id.js" => "/build/s-1.js" } })
    map = '{"imports":{"https://cdn.example/build/s-id.js":"https://cdn.example/build/s-1.js"}}'
    calls = { javascript_include_tag: %w[app form], vite_javascript_tag: %w[~/app.ts ~/form.ts] }
    calls.each do |helper, names|
      html = with_settings(asset_host: "https://cdn.example") { render(names.map { "<%= #{helper} '#{_1}' %>" }.join) }
      assert html.start_with?(%(<script type="importmap">#{map}</script>)), html
      assert_equal 1, html.scan("importmap").size
      refute_includes link_header.to_s, "js>"
    end
  end

  def test_styles_on_another_origin_use_cors
    refute_includes view.stylesheet_link_tag("app"), "crossorigin"
    with_settings(asset_host: "https://cdn.example") do
      assert_includes view.stylesheet_link_tag("app"), 'crossorigin="anonymous"'
      refute_includes view.stylesheet_link_tag("app", crossorigin: nil), "crossorigin"
    end
  end
end
