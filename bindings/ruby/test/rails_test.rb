# frozen_string_literal: true

require_relative "rails_helper"

# Another gem's helper, whose answer depends on the request.
module TenantHelper
  def javascript_include_tag(*sources)
    tenant = request&.params&.[](:tenant) or return super
    options = sources.extract_options!
    super(*sources, options.merge("data-tenant" => tenant))
  end
end

boot_rails
ActionView::Base.include(TenantHelper)

# A Rails application with no Sprockets and no configuration.
class RailsAloneTest < RailsTest
  def setup = build(1)
  def scripts(*names) = names.map { "/packs/#{_1}-1.js" }

  def test_the_stock_helpers_expand_entries_and_share_chunks
    assert_equal <<~HTML.chomp, render("<%= javascript_include_tag :application, 'form', 'form.js', defer: true %>")
      <script src="/packs/runtime-1.js" defer="defer"></script>
      <script src="/packs/application-1.js" defer="defer"></script>
      <script src="/packs/form-1.js" defer="defer"></script>
    HTML
    assert_equal scripts("runtime", "form") + ["/own.js"], urls(view.javascript_include_tag("form", "/own", "form"))
  end

  def test_every_request_gets_all_its_files_from_the_newest_build
    [1, 1, 2].each do |number|
      build(number)
      html = render("<%= stylesheet_link_tag 'form' %><%= image_tag 'logo.svg' %><%= javascript_include_tag 'form' %>")
      assert_equal %w[form.css logo.svg runtime.js form.js].map { "/packs/#{_1.sub(".", "-#{number}.")}" }, urls(html)
      assert_equal 3, last_response.headers["Link"].split(",").size
      assert_equal "/packs/logo-#{number}.svg", ActionController::Base.helpers.asset_path("images/logo.svg")
    end
  end

  def test_early_hints_are_rails_own
    hints = Array.new(2) { early_hints("<%= stylesheet_link_tag 'form' %>") }
    assert_equal [["</packs/form-1.css>; rel=preload; as=style; nopush"]] * 2, hints
    assert_empty early_hints("<%= javascript_include_tag 'form', defer: true %>").compact_blank
  end

  def test_another_gems_override_sees_every_call
    template = "<%= javascript_include_tag 'form' %>"
    PagesController.render(inline: template)
    %w[a b].each { assert_equal [_1] * 2, render(template, tenant: _1).scan(/data-tenant="(.)"/).flatten }
  end

  def test_extname_is_rails_own
    write("public/packs/manifest.json", { "theme.less" => "/packs/theme-1.less", "a.mjs" => "/packs/a-1.mjs" })
    expected = view.stylesheet_link_tag("/packs/theme-1.css").sub(".css", ".less")
    assert_equal expected, view.stylesheet_link_tag("theme.less", extname: false)
    assert_equal expected, view.stylesheet_link_tag("theme", extname: ".less")
    assert_equal ["/packs/a-1.mjs"], urls(view.javascript_include_tag("a.mjs", extname: false))
    assert_equal "/packs/theme-1.less", view.asset_path("theme", extname: ".less")
    assert_equal ["/plain.less"], urls(view.stylesheet_link_tag("/plain.less", extname: false)) if rails?("7.0")
  end

  def test_each_request_has_its_own_nonce
    nonces = Array.new(2) { render("<%= javascript_include_tag 'form', nonce: true %>").scan(/nonce="(\h+)"/).uniq }
    assert_equal [1, 1, 2], [*nonces.map(&:size), nonces.uniq.size]
  end

  def test_integrity_needs_asking_and_a_secure_request
    template = "<%= javascript_include_tag 'application', integrity: true %>"
    assert_includes render(template), '<script src="/packs/application-1.js" integrity="sha256-AAAA"></script>'
    refute_includes render(template, origin: "http://shop.example"), "integrity"
    refute_includes render("<%= javascript_include_tag 'application' %>"), "integrity"
  end

  def test_inferred_entries_are_only_expanded_by_the_pack_helpers
    write("public/packs/manifest.json", { "runtime.js" => "/packs/runtime-1.js", "app.js" => "/packs/app-1.js" })
    assert_equal scripts("app"), urls(render("<%= javascript_include_tag 'app' %>"))
    assert_equal scripts("runtime", "app"), urls(render("<%= javascript_pack_tag 'app' %>"))
  end

  def test_cdn_urls_and_mix_ids_are_not_damaged
    write("public/packs/manifest.json", { "/a.js" => "/a.js?id=1", "/b.js" => "https://cdn.example/b.js" })
    with_settings(asset_host: "https://assets.example", relative_url_root: "/shop") do
      assert_equal "https://assets.example/shop/a.js?id=1&amp;x=2#y https://cdn.example/b.js",
                   render("<%= javascript_path 'a?x=2#y' %> <%= asset_path 'b.js' %>")
    end
  end

  def test_an_unknown_name_raises_unless_it_is_a_public_file
    error = assert_raises(AssetMap::AssetNotFound) { render("<%= javascript_include_tag 'aplication' %>") }
    assert_equal ["application.js"], error.suggestions
    assert_equal "/images/a.png /a.png",
                 render("<%= image_path 'a.png', skip_pipeline: true %> <%= image_path '/a.png' %>")
  end

  def test_a_type_of_the_applications_own_shares_nothing_with_the_tag_helpers
    assert_equal scripts("runtime", "application"), urls(view.javascript_include_tag("application.js"))
    assert_equal "/packs/application-1.js", view.asset_path("application.js", type: :scripts)
  end

  def test_a_file_in_public_keeps_its_name
    file = write("public/images/logo.svg", "")
    assert_equal "/images/logo.svg", view.image_path("logo.svg")
    write("public/packs/manifest.json", { "/a.js" => "/a.js?id=1" })
    assert_equal "/images/logo.svg#x", view.image_path("logo.svg#x")
  ensure
    file.delete
  end

  def test_an_applications_own_compute_asset_path_keeps_its_names
    themed = view
    themed.define_singleton_method(:compute_asset_path) { |name, _| "/theme/#{name}" }
    assert_equal %w[/theme/logo.svg /theme/other.svg], %w[logo.svg other.svg].map { themed.image_path(_1) }
  end

  def test_partials_queue_packs_for_the_layout
    write("views/layouts/site.html.erb",
          "<%= stylesheet_pack_tag 'application' %><%= javascript_pack_tag 'application' %>")
    html = render("<% append_javascript_pack_tag 'form', defer: false %><% append_stylesheet_pack_tag 'form' %>",
                  layout: "site")
    assert_equal ["/packs/application-1.css", "/packs/form-1.css", *scripts("application", "runtime", "form")],
                 urls(html)
    assert_equal 1, html.scan('defer="defer"').size
    assert_raises(AssetMap::EntryNotFound) { render("<%= javascript_pack_tag 'nope' %>") }
  end

  def test_failures_go_to_the_rails_log
    render("<%= asset_path 'images/logo.svg' %>")
    write("public/packs/manifest.json", "{")
    assert_equal "/packs/logo-1.svg", render("<%= asset_path 'images/logo.svg' %>")
    assert_includes ROOT.join("rails.log").read, "assetmap: keeping the last good manifest"
  end

  def test_the_adapter_hides_no_constant_from_templates_or_controllers
    ours = (ActionView::Base.ancestors + PagesController.ancestors).select { _1.name&.start_with?("AssetMap") }
    assert_equal [[]] * 4, ours.map(&:constants)
  end

  def test_results_are_safe_buffers
    assert_predicate ActionController::Base.helpers.javascript_include_tag("form"), :html_safe?
    assert_predicate AssetMap::Railtie.resolver.script_tags("form"), :html_safe?
  end
end
