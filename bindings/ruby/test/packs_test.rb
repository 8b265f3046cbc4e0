# frozen_string_literal: true

require_relative "rails_helper"

write("config/shakapacker.yml", <<~YAML)
  default: &default
    public_output_path: bundles
    integrity: { enabled: true, cross_origin: use-credentials }
    early_hints: { enabled: true, css: prefetch }
  production:
    <<: *default
YAML
digested = { "app.js" => { src: "/bundles/app.js", integrity: "sha384-AAAA" } }
chunks = ->(*names) { names.map { digested.fetch(_1, "/bundles/#{_1}") } }
write("public/bundles/manifest.json",
      "static/logo.png" => "/bundles/logo-1.png", "static/logo-2x.png" => "/bundles/logo-2.png",
      "icon.png" => "/bundles/icon-1.png", "logo.png" => "/bundles/other.png", "a.woff2" => "/bundles/a-1.woff2",
      entrypoints: {
        app: { assets: { js: chunks["runtime.js", "app.js"], css: chunks["shared.css", "app.css"] } },
        form: { assets: { js: chunks["runtime.js", "form.js"], css: chunks["shared.css", "form.css"] } },
        chat: { assets: { js: chunks["runtime.js", "chat.js"] } }
      })
write("public/packs/manifest.json", "stale.png" => "/packs/stale-1.png")
boot_rails

# Shakapacker's helpers. The expected text is what Shakapacker 10.3 gives.
class PacksTest < RailsTest
  def test_paths_and_urls
    with_settings(relative_url_root: "/shop") do
      assert_equal "/shop/bundles/other.png", view.asset_pack_path("logo.png")
      assert_equal "https://shop.example/shop/bundles/other.png", view.asset_pack_url("logo.png")
      assert_equal %w[logo-1 logo-1 icon-1].map { "/shop/bundles/#{_1}.png" },
                   %w[logo.png static/logo.png icon.png].map { view.image_pack_path(_1) }
      assert_equal "https://cdn.example/shop/bundles/logo-1.png", view.image_pack_url("logo.png", host: "cdn.example")
    end
    assert_raises(AssetMap::AssetNotFound) { view.image_pack_path("stale.png") }
  end

  def test_image_favicon_and_preload_tags
    assert_equal '<img srcset="/bundles/logo-2.png 2x" alt="" src="/bundles/logo-1.png" />',
                 view.image_pack_tag("logo.png", srcset: { "logo-2x.png" => "2x" }, alt: "")
    assert_equal '<link rel="apple-touch-icon" type="image/x-icon" href="/bundles/logo-1.png" />',
                 view.favicon_pack_tag("logo.png", rel: "apple-touch-icon")
    assert_equal view.preload_link_tag("/bundles/a-1.woff2"), view.preload_pack_asset("a.woff2")
  end

  def test_scripts_are_deferred_and_have_their_digests_on_any_request
    html = view("http://shop.example").javascript_pack_tag(:app, "form.js", early_hints: false, id: 1)
    assert_equal <<~HTML.chomp, html
      <script src="/bundles/runtime.js" id="1" defer="defer"></script>
      <script src="/bundles/app.js" crossorigin="use-credentials" id="1" defer="defer" integrity="sha384-AAAA"></script>
      <script src="/bundles/form.js" id="1" defer="defer"></script>
    HTML
  end

  def test_queued_packs_come_first
    helpers = view
    assert_nil helpers.append_javascript_pack_tag("form")
    assert_nil helpers.prepend_javascript_pack_tag("chat")
    assert_equal %w[runtime.js chat.js form.js app.js], tags(helpers.javascript_pack_tag("app", "chat"))
  end

  def test_a_shared_chunk_goes_with_the_scripts_that_need_it_soonest
    helpers = view
    helpers.append_javascript_pack_tag("chat", async: true, defer: true)
    helpers.append_javascript_pack_tag("form", defer: false)
    assert_equal [%w[chat async], %w[app defer], ["runtime", nil], ["form", nil]],
                 helpers.javascript_pack_tag("app").lines.map { [_1[/(\w+)\.js/, 1], _1[/async|defer/]] }
  end

  def test_styles_are_named_then_queued_and_repeat_across_calls
    html = render("<% append_stylesheet_pack_tag 'form', 'chat', 'nope' %>#{"<%= stylesheet_pack_tag :app %>" * 2}")
    assert_equal %w[shared.css app.css form.css] * 2, tags(html)
  end

  def test_a_named_pack_must_have_files
    error = assert_raises(AssetMap::EntryNotFound) { view.stylesheet_pack_tag("chat") }
    assert_includes error.message, '"chat" has no stylesheet'
    assert_raises(AssetMap::EntryNotFound) { view.stylesheet_pack_tag("nope") }
    assert_raises(AssetMap::EntryNotFound) { view.javascript_pack_tag("nope") }
  end

  def test_a_second_call_adds_only_what_is_new
    html = render("<%= javascript_pack_tag 'app' %><%= append_javascript_pack_tag 'chat' %>" \
                  "<%= javascript_pack_tag 'form' %>")
    assert_equal %w[runtime.js app.js chat.js form.js], tags(html)
  end

  def test_a_pack_that_is_queued_after_the_last_tag_is_an_error
    %w[javascript stylesheet].each do |type|
      template = "<%= #{type}_pack_tag 'app' %><% append_#{type}_pack_tag 'form' %>"
      error = assert_raises(AssetMap::Error) { render(template) }
      assert_equal %(["form"] came after #{type}_pack_tag. Queue packs before it), error.message
    end
  end

  def test_a_request_sends_its_early_hints_once
    assert_equal ["</bundles/shared.css>; rel=prefetch; as=style, </bundles/app.css>; rel=prefetch; as=style"],
                 early_hints("<%= stylesheet_pack_tag 'app' %><%= javascript_pack_tag 'app', defer: false %>")
    assert_includes link_header, "</bundles/app.js>; rel=preload"
    assert_equal ["</bundles/runtime.js>; rel=preload; as=script, " \
                  '</bundles/app.js>; rel=preload; as=script; integrity="sha384-AAAA"; crossorigin="use-credentials"'],
                 early_hints("<%= javascript_pack_tag 'app', 'form', early_hints: { form: 'none' } %>")
    assert_equal ["</a.css>; rel=preload; as=style; nopush"],
                 early_hints("<%= stylesheet_pack_tag 'app', early_hints: false %><%= stylesheet_link_tag '/a' %>")
  end

  def test_send_pack_early_hints
    hints = early_hints("<%= send_pack_early_hints({ chat: { js: 'prefetch', css: true }, nope: { js: true } }) %>")
    assert_equal ["</bundles/runtime.js>; rel=prefetch; as=script, </bundles/chat.js>; rel=prefetch; as=script"], hints
    assert_equal "", last_response.body
  end

  def test_the_stock_helpers_keep_unknown_names_unchecked
    assert_equal "/images/absent.png", view.image_path("absent.png")
  end
end
