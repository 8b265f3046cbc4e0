# frozen_string_literal: true

require_relative "rails_helper"

boot_rails

# An application with no pipeline and no usable manifest.
class RailsAbsentTest < RailsTest
  CALLS = [
    [:stylesheet_link_tag, "a", "b", "a", { media: "all" }], %i[stylesheet_link_tag app], [:stylesheet_link_tag],
    [:javascript_include_tag, "a", { integrity: "sha256-x", nonce: false }], [:javascript_include_tag, "a.jst", "/b"],
    [:image_tag, "a.png", { srcset: { "b.png" => "2x" } }], [:favicon_link_tag], [:video_tag, "a.ogg"],
    [:asset_path, "a?b#c"], [:asset_url, "a", { type: :font }], [:preload_link_tag, "a.woff2"], [:image_path, " "]
  ].freeze
  UNUSABLE = {
    "build" => { name: "Shop", start_url: "/", icons: [{ src: "/icon.png" }] }, "packs" => "", "vite" => "{}"
  }.freeze

  def assert_stock
    CALLS.each do |call|
      answers = [view.extend(stock_helpers), view].map { [_1.public_send(*call.deep_dup), _1.response.headers["Link"]] }
      assert_equal(*answers)
    end
    assert_equal ["/javascripts/a.js"] * 2, urls(render("<%= javascript_include_tag 'a' %>" * 2))
    assert_nil AssetMap::Railtie.resolver
  end

  # One sequence, since a build that was found is kept.
  def test_the_helpers_are_rails_own_until_a_build_appears
    assert_stock
    assert_raises(AssetMap::ManifestNotFound) { view.javascript_pack_tag("a") }
    assert_raises(AssetMap::ManifestNotFound) { view.vite_javascript_tag("a") }
    assert_nil view.vite_client_tag
    UNUSABLE.each do |folder, content|
      write("public/#{folder}/manifest.json", content)
      assert_stock
    end
    write("public/js/a.js", "The file that Mix's URL versions.")
    write("public/mix-manifest.json", { "/js/a.js" => "/js/a.js?id=1" })
    assert_equal "/js/a.js?id=1", ActionController::Base.helpers.asset_path("js/a.js")
    assert_pages_keep_their_own_tags
  end

  def assert_pages_keep_their_own_tags
    AssetMap::Railtie.resolver.update('{"entrypoints": {"a": {"js": ["/a-1.js"]}}}')
    page = '<script src="/a-1.js"></script>' * 2
    assert_equal page, render(page)
  end
end
