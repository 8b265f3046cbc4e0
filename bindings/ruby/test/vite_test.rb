# frozen_string_literal: true

ENV["RAILS_ENV"] = "production"
ENV["VITE_RUBY_PUBLIC_OUTPUT_DIR"] = "v"
require_relative "rails_helper"

write("config/vite.json", all: { sourceCodeDir: "app/js", publicOutputDir: "unused" },
                          production: { entrypointsDir: "pages" })
entry = ->(key, file, **more) { ["pages/#{key}", { file:, name: "pages/#{key}", isEntry: true, **more }] }
write("public/v/.vite/manifest.json",
      [entry["application.js", "application-1.js", imports: ["_shared.js"], css: ["own-1.css"]],
       entry["application.css", "application-1.css"], entry["admin.ts", "admin-1.js", imports: ["_shared.js"]],
       entry["shop.js", "shop-1.js", imports: ["_mine.js"], css: ["shop.css"]],
       ["_mine.js", { file: "mine-1.js", css: ["myshop.css"] }],
       entry["print.scss", "print-1.css"], ["../lib/a.js", { file: "a-1.js", isEntry: true }],
       ["_shared.js", { file: "shared-1.js", imports: ["_deep.js"], css: ["shared-1.css"] }],
       ["_deep.js", { file: "deep-1.js", css: ["deep-1.css"] }]].to_h)
write("public/v/.vite/manifest-assets.json",
      "images/a.png" => { file: "a-1.png" }, "images/b.png" => { file: "b-1.png" })
boot_rails

# vite_rails' helpers on a build. The expected text is what vite_rails 3.10 gives.
class ViteTest < RailsTest
  def test_scripts_then_preloads_then_the_entrys_styles_before_its_imports
    sheets = %w[own deep shared].map { "/v/#{_1}-1.css" }
    styles = view.stylesheet_link_tag(*sheets, media: "screen", crossorigin: "", id: 1)
    assert_equal <<~HTML.chomp, view.vite_javascript_tag("application", id: 1)
      <script src="/v/application-1.js" crossorigin="" type="module" id="1"></script><link rel="modulepreload" href="/v/deep-1.js" as="script" crossorigin="" id="1">
      <link rel="modulepreload" href="/v/shared-1.js" as="script" crossorigin="" id="1">#{styles}
    HTML
  end

  def test_a_stylesheet_is_not_taken_for_one_whose_name_ends_alike
    assert_equal %w[shop.js mine.js shop.css myshop.css], tags(view.vite_javascript_tag("shop"))
  end

  def test_options
    assert_equal '<script src="/v/admin-1.js" crossorigin="anonymous" type="text/x"></script>',
                 view.vite_typescript_tag("admin", skip_preload_tags: true, skip_style_tags: true, crossorigin: true,
                                                   type: "text/x")
    html = view.vite_javascript_tag("admin", asset_type: :typescript, media: "all", host: "cdn.example")
    assert_equal [["https://cdn.example/v/"], 2], [html.scan(%r{"(\S*/v/)}).flatten.uniq, html.scan('media="all"').size]
  end

  def test_preloads_get_the_nonce_and_an_early_hint
    html = render("<%= vite_typescript_tag 'admin', nonce: true, skip_style_tags: true %>")
    assert_equal 3, html.scan(%(nonce="#{nonce}")).size
    assert_includes early_hints("<%= vite_typescript_tag 'admin' %>"),
                    %w[deep shared].map { "</v/#{_1}-1.js>; rel=modulepreload; as=script; crossorigin=" }.join(",")
  end

  def test_names
    %w[admin.ts pages/admin.ts ~/pages/admin.ts].each { assert_equal "/v/admin-1.js", view.vite_asset_path(_1) }
    assert_equal %w[/v/a-1.js /v/a-1.png], %w[/app/lib/a.js images/a.png].map { view.vite_asset_path(_1) }
    assert_equal "/v/print-1.css", view.vite_asset_path("print", type: :virtual)
    assert_equal "https://shop.example/v/print-1.css", view.vite_asset_url(:print, type: "scss")
    assert_raises(ArgumentError) { view.vite_asset_path("./admin.ts") }
    assert_raises(AssetMap::AssetNotFound) { view.vite_javascript_tag("admin") }
  end

  def test_stylesheets_and_images
    assert_equal view.stylesheet_link_tag("/v/application-1.css", "/v/print-1.css", media: "print"),
                 view.vite_stylesheet_tag("application", "print.scss", media: "print")
    assert_equal '<img srcset="/v/b-1.png 2x" src="/v/a-1.png" />',
                 view.vite_image_tag("images/a.png", srcset: { "images/b.png" => "2x" })
  end

  def test_pictures
    return assert_raises(NotImplementedError) { view.vite_picture_tag("images/a.png") } unless rails?("7.1")

    assert_equal view.picture_tag("/v/a-1.png", "/v/b-1.png", id: 1),
                 view.vite_picture_tag(%w[images/a.png images/b.png], id: 1)
  end

  def test_the_dev_servers_tags_are_nil
    assert_equal [nil, nil], [view.vite_client_tag, view.vite_react_refresh_tag]
  end

  def test_a_page_keeps_vite_rails_repeats
    assert_equal 2, tags(render("<%= vite_typescript_tag 'admin' %>" * 2)).count("shared.js")
  end

  def test_the_stock_helpers_find_the_entry_points
    assert_equal %w[deep.js shared.js application.js], tags(view.javascript_include_tag("application"))
    assert_equal %w[deep.css shared.css own.css application.css], tags(view.stylesheet_link_tag("application"))
    assert_equal ["application.css"], tags(view.stylesheet_link_tag("application.css"))
    %w[admin admin.ts].each { assert_equal %w[deep.js shared.js admin.js], tags(view.javascript_include_tag(_1)) }
    assert_equal %w[print.css a.png], tags(view.stylesheet_link_tag("print") + view.image_tag("a.png"))
  end
end
