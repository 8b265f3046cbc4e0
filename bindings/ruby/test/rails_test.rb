# frozen_string_literal: true

require_relative "rails_helper"

boot_rails
BEFORE_THE_FIRST_BUILD = begin
  ActionController::Base.helpers.asset_path("images/logo.svg")
rescue AssetMap::Error => e
  e
end

# A mailer, whose document is not the page's.
class ReceiptMailer < ActionMailer::Base
  def receipt = mail(from: "shop@example.com") { _1.html { render(inline: "<%= stylesheet_link_tag 'form' %>") } }
end

# A Rails application with no Sprockets and no configuration.
class RailsAloneTest < RailsTest
  def setup = build(1)
  def scripts(*names) = names.map { "/packs/#{_1}-1.js" }

  def test_it_boots_before_the_first_build
    assert_kind_of AssetMap::ManifestNotFound, BEFORE_THE_FIRST_BUILD
  end

  def test_the_stock_helpers_expand_entries_and_share_chunks
    html = render("<%= javascript_include_tag 'application', defer: true %>" \
                  "<%= javascript_include_tag :form, 'form.js' %>")
    assert_equal <<~HTML.chomp, html
      <script src="/packs/runtime-1.js" defer="defer"></script>
      <script src="/packs/application-1.js" defer="defer"></script><script src="/packs/form-1.js"></script>
    HTML
    assert_equal "</packs/form-1.js>; rel=preload; as=script; nopush", last_response.headers["Link"]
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

  def test_a_mailer_and_a_second_document_get_their_own_files
    tag = "<%= stylesheet_link_tag 'form' %>"
    others = "<%= raw ReceiptMailer.receipt.body %><%= raw PagesController.render(inline: params[:other]) %>"
    html = render(tag + others + tag, other: tag)
    assert_equal ["/packs/form-1.css"] * 3, urls(html)
    view = PagesController.new.view_context
    assert_equal [["/packs/form-1.css"]] * 2, Array.new(2) { urls(view.render(inline: tag)) }
  end

  def test_early_hints_are_sent_for_each_use_of_a_cached_tag
    hints = []
    template = "<%= stylesheet_link_tag 'form' %>"
    2.times { get("/", { template: }, "rack.early_hints" => ->(headers) { hints.concat(headers.values) }) }
    assert_equal ["</packs/form-1.css>; rel=preload; as=style; nopush"] * 2, hints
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

  def test_vite_entries_are_modules
    entry = { file: "app-1.mjs", name: "app", isEntry: true, imports: ["_s.js"] }
    write("public/packs/manifest.json", { "app.ts" => entry, "_s.js" => { file: "s-1.js" } })
    html = render("<%= stylesheet_link_tag 'app' %><%= javascript_include_tag 'app', crossorigin: true %>")
    assert_equal <<~HTML.chomp, html
      <link rel="modulepreload" href="/packs/s-1.js" crossorigin="anonymous" />
      <script src="/packs/app-1.mjs" crossorigin="anonymous" type="module"></script>
    HTML
    assert_includes last_response.headers["Link"], "</packs/app-1.mjs>; rel=modulepreload"
  end

  def test_an_unknown_name_raises_unless_it_is_a_public_file
    error = assert_raises(AssetMap::AssetNotFound) { render("<%= javascript_include_tag 'aplication' %>") }
    assert_equal ["application.js"], error.suggestions
    assert_equal "/images/a.png /a.png",
                 render("<%= image_path 'a.png', skip_pipeline: true %> <%= image_path '/a.png' %>")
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

  def test_results_are_safe_buffers
    assert_predicate ActionController::Base.helpers.javascript_include_tag("form"), :html_safe?
    assert_predicate AssetMap::Railtie.resolver.script_tags("form"), :html_safe?
  end
end
