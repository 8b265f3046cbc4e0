# frozen_string_literal: true

require_relative "propshaft_helper"

boot_with_propshaft { |config| config.cache_classes = true }

# Propshaft beside a manifest that assetmap found by itself.
class PropshaftFoundTest < RailsTest
  def test_the_pipeline_keeps_its_names_and_gives_their_digests
    2.times do
      assert_equal ["/assets/application-9.css"], urls(view.stylesheet_link_tag("application"))
      assert_equal '<script src="/assets/application-9.js" integrity="sha384-pipeline"></script>',
                   view.javascript_include_tag("application", integrity: true)
      assert_equal "/assets/logo-9.svg", view.image_path("logo.svg")
    end
  end

  def test_an_import_map_gets_the_pipelines_url_and_digest
    helpers = ActionController::Base.helpers
    assert_equal ["/assets/application-9.js", "sha384-pipeline"],
                 [helpers.path_to_asset("application.js"), helpers.asset_integrity("application.js")]
  end

  def test_the_manifest_gives_the_other_names
    assert_equal %w[/assets/application-9.js /packs/runtime-1.js /packs/form-1.js],
                 urls(view.javascript_include_tag("application", "form"))
    assert_equal %w[/packs/runtime-1.js /packs/application-1.js], urls(view.javascript_pack_tag("application"))
    ["nope.png", "\xE9.png".b].each { |name| assert_raises(Propshaft::MissingAssetError) { view.image_tag(name) } }
  end
end
