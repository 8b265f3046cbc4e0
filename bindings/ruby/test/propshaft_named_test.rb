# frozen_string_literal: true

require_relative "propshaft_helper"

boot_with_propshaft do |config|
  config.assetmap.manifest = "public/packs"
  config.assetmap.entries = { app: ["application.js"], all: ["application.js"] }
end

# Propshaft beside a manifest that the application named.
class PropshaftNamedTest < RailsTest
  def setup = build(1)

  def test_the_manifest_wins_and_gives_the_digest
    assert_equal ["/packs/application-1.css"], urls(view.stylesheet_link_tag("application"))
    assert_equal <<~HTML.chomp, view.javascript_include_tag("application", integrity: true)
      <script src="/packs/runtime-1.js"></script>
      <script src="/packs/application-1.js" integrity="sha256-AAAA"></script>
    HTML
    assert_equal ["/packs/application-1.js", "sha256-AAAA"],
                 [view.path_to_asset("application.js"), view.asset_integrity("application", type: :javascript)]
    assert_nil view.asset_integrity("logo.svg", type: :image)
  end

  def test_sets_and_their_members_are_propshafts
    write("public/packs/manifest.json", { "application.js" => "/packs/a.js", "application.css" => "/packs/a.css" })
    %i[app all].each do |set|
      html = render("<%= stylesheet_link_tag :#{set}, integrity: true %><%= stylesheet_link_tag :application %>")
      assert_equal %w[/assets/application-9.css /packs/a.css], urls(html)
      assert_includes html, 'integrity="sha384-pipeline"'
    end
  end

  def test_an_unusable_declared_entry_fails_only_the_pages_that_ask_for_it
    write("public/packs/manifest.json", { "other.js" => "/packs/other-1.js" })
    assert_equal ["/packs/other-1.js"], urls(render("<%= javascript_include_tag 'other' %>"))
    assert_raises(AssetMap::AssetNotFound) { render("<%= javascript_include_tag 'app' %>") }
  end

  def test_a_dev_server_leaves_the_pipeline_its_files
    hot = write("public/packs/hot", "http://localhost:5173")
    write("public/packs/manifest.json", { "src/main.ts" => { file: "main-1.js", isEntry: true } })
    served = %w[@vite/client src/main.ts src/new.ts].map { "http://localhost:5173/#{_1}" }
    html = render("<%= javascript_include_tag 'application', 'src/main.ts', 'src/new.ts' %><%= image_tag 'logo.svg' %>")
    assert_equal ["/assets/application-9.js", *served, "/assets/logo-9.svg"], urls(html)
  ensure
    hot.delete
  end
end
