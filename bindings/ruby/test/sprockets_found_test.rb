# frozen_string_literal: true

require_relative "rails_helper"
require "sprockets/railtie"

write("app/assets/config/manifest.js", "//= link_tree ../files")
%w[application.js application.css photo.png].each { write("app/assets/files/#{_1}", "/* #{_1} */") }
write("app/assets/unlinked/form.js", "/* Sprockets would refuse it. */")
write("public/build/manifest.json", { name: "Shop", start_url: "/", icons: [{ src: "/icon.png" }] })
boot_rails { |config| config.assets.unknown_asset_fallback = false }

# Sprockets beside manifests that assetmap finds by itself.
class SprocketsFoundTest < RailsTest
  CALLS = [
    [:stylesheet_link_tag, "application"], [:javascript_include_tag, "application", { integrity: true }],
    [:image_tag, "photo.png"], [:asset_integrity, "application.js"], [:path_to_asset, "application.js"]
  ].freeze

  def assert_stock
    CALLS.each { assert_equal view.extend(stock_helpers).public_send(*_1), view.public_send(*_1) }
    assert_match(%r{"/assets/application-\h{64}.js" integrity="sha256-\S{44}"}, view.public_send(*CALLS[1]))
  end

  def test_the_pipeline_keeps_its_names_whatever_appears
    assert_stock
    write("public/packs/manifest.json", "")
    assert_stock
    build(1)
    assert_stock
    assert_equal %w[/packs/runtime-1.js /packs/form-1.js], urls(view.javascript_include_tag("form"))
    assert_raises(Sprockets::Rails::Helper::AssetNotFound) { view.image_tag("nope.png") }
    assert_other_gems_are_called
  end

  # One behind Sprockets' helper, and then one before it.
  def assert_other_gems_are_called
    marking = ->(mark) { Module.new { define_method(:stylesheet_link_tag) { |*sources| super(*sources) + mark } } }
    ActionView::Helpers::AssetTagHelper.prepend(marking["1"])
    assert_match(%r{form-1.css" />1\z}, view.stylesheet_link_tag("form"))
    ActionView::Base.include(marking["2"])
    assert_match(%r{form-1.css" />12\z}, view.stylesheet_link_tag("form"))
  end
end
