# frozen_string_literal: true

require_relative "rails_helper"
require "active_job/railtie"

boot_rails do |config|
  config.action_controller.perform_caching = true
  config.cache_store = :memory_store
end
write("views/layouts/site.html.erb", "<head><%= javascript_include_tag 'application' %></head><%= yield %>")

# Renders the template that it is given.
class ReceiptMailer < ActionMailer::Base
  def receipt(inline) = mail(from: "shop@example.com") { _1.html { render(inline:) } }
end

# Renders outside any request.
class ReportJob < ActiveJob::Base
  def perform(inline) = PagesController.render(inline:, layout: "site")
end

# As ViewComponent's base class: it has Action View's helpers, but is no view.
class Component
  include ActionView::Helpers
  attr_reader :helpers

  delegate :config, :request, :view_flow, to: :helpers
  ActiveSupport.run_load_hooks(:view_component, self)

  def initialize(&template) = (@template = template)

  def render_in(view, **)
    @helpers = view
    instance_exec(&@template)
  end
end

# Pages whose parts are not evaluated in the order that they are printed.
class RailsDocumentsTest < RailsTest
  APP = "<%= javascript_include_tag 'application' %>"
  FORM = "<%= javascript_include_tag 'form' %>"
  IN_ORDER = %w[runtime.js application.js form.js].freeze

  def setup
    build(1)
    Rails.cache.clear
  end

  def test_the_layouts_head_gets_the_shared_chunk
    assert_equal IN_ORDER, tags(render(FORM, layout: "site"))
    assert_equal %w[runtime form application], link_header.scan(/(\w+)-1/).flatten
  end

  def test_a_capture_that_is_never_printed_takes_nothing
    ["capture", "content_for :unused"].product([FORM, "<%= javascript_pack_tag 'form' %>"]) do |call, tag|
      assert_equal %w[runtime.js application.js], tags(render("<% #{call} do %>#{tag}<% end %>#{APP}"))
    end
  end

  def test_styles_for_print_or_a_shadow_root_are_no_repeats
    screen = "<%= stylesheet_link_tag 'form' %>"
    assert_equal 1, tags(render(screen * 2)).size
    assert_equal 2, tags(render("#{screen}<%= stylesheet_link_tag 'form', media: 'print' %>")).size
    assert_equal 2, tags(render("#{screen}<p><template shadowrootmode='open'>#{screen}</template></p>")).size
  end

  def test_chunks_are_shared_under_any_host
    [{ asset_host: "cdn%d.example" }, { asset_host: ->(path) { "https://#{path.size}.example" } },
     { asset_host: "https://cdn.example", relative_url_root: "/a&b" }].each do |settings|
      with_settings(settings) { assert_equal IN_ORDER, tags(render(FORM, layout: "site")) }
    end
  end

  def test_cached_fragments_come_out_as_fresh_ones_do
    with_settings(asset_host: "https://cdn.example") do
      cached = [APP, FORM].map { "<% cache #{_1.sum}, skip_digest: true do %>#{_1}<% end %>" }
      2.times { assert_equal IN_ORDER, tags(render(cached.join)) }
      assert_equal %w[runtime.js form.js], tags(render(cached.last))
      assert_equal IN_ORDER, tags(render(cached.last, layout: "site"))
    end
  end

  def test_a_cached_tag_with_an_old_nonce_does_not_stand_in_for_a_fresh_one
    template = "<% cache 1, skip_digest: true do %><%= javascript_include_tag 'form', nonce: true %><% end %>" \
               "<%= javascript_include_tag 'application', nonce: true %>"
    render(template)
    html = render(template)
    assert_includes html, %(<script src="/packs/runtime-1.js" nonce="#{nonce}">)
  end

  def test_a_mail_inside_a_view_and_the_view_both_keep_their_files
    html = render("#{FORM}<%= ReceiptMailer.receipt(params[:mail]).body.to_s %>#{APP}", mail: APP + FORM)
    assert_equal %w[runtime.js form.js application.js], tags(html)
    assert_equal IN_ORDER, tags(CGI.unescapeHTML(html[/&lt;.*&gt;/m]))
  end

  def test_mailers_and_jobs_finish_their_documents
    assert_equal IN_ORDER, tags(ReceiptMailer.receipt(APP + FORM).body.to_s)
    [1, 2].each do |number|
      build(number)
      assert_equal IN_ORDER.map { "/packs/#{_1.sub(".", "-#{number}.")}" }, urls(ReportJob.perform_now(FORM))
    end
  end

  def test_components_share_the_document_and_the_queued_packs
    assert_equal IN_ORDER, tags(render("<%= render Component.new { javascript_include_tag 'form' } %>", layout: "site"))
    assert_equal ["logo.svg"], tags(render("<%= render Component.new { image_tag 'logo.svg' } %>"))
    html = render("<%= render Component.new { append_javascript_pack_tag 'application' } %>" \
                  "<%= javascript_pack_tag 'form' %>")
    assert_equal IN_ORDER, tags(html)
  end

  def test_rendering_keeps_the_queued_packs
    helpers = view
    helpers.append_javascript_pack_tag("application")
    assert_equal IN_ORDER, tags(helpers.render(inline: "<%= javascript_pack_tag 'form' %>"))
  end

  def test_a_page_keeps_the_build_that_it_began_with
    template = "#{APP}<% build(2) %>#{FORM}<%= ActionController::Base.helpers.image_tag 'logo.svg' %>"
    assert_equal ["-1"], render(template).scan(/-\d/).uniq
  end

  def test_a_stream_loses_nothing_and_keeps_its_build
    write("views/slow.html.erb", "<% build(2) %>#{FORM}")
    request = Rack::MockRequest.env_for("/?template=slow", %w[HTTP_VERSION SERVER_PROTOCOL].index_with("HTTP/1.1"))
    # Rails 6.1 fails if it adds to the Link header of a stream.
    ActionView::Helpers::AssetTagHelper.preload_links_header = false
    html = PagesController.action(:stream).call(request).last.to_enum.to_a.join
    assert_equal %w[runtime application runtime form].map { "/packs/#{_1}-1.js" }, urls(html)
  ensure
    ActionView::Helpers::AssetTagHelper.preload_links_header = true
  end

  def test_a_mail_with_no_assets_never_asks_for_their_host
    render(APP)
    ReceiptMailer.config.asset_host = ->(_path, request) { request.host }
    assert_equal "<p>Thanks</p>", ReceiptMailer.receipt("<p>Thanks</p>").body.to_s
  ensure
    ReceiptMailer.config.asset_host = nil
  end

  def test_only_html_is_finished
    twice = view.javascript_include_tag("form") * 2
    assert_equal twice, PagesController.render(plain: twice)
    assert_equal 4, urls(PagesController.render(inline: FORM * 2, formats: :xml)).size
  end

  def test_a_renderers_text_is_not_finished_after_a_template_was
    twice = view.javascript_include_tag("form") * 2
    controller = view.controller
    controller.render_to_string(inline: APP)
    %i[js xml json].each { assert_equal twice, controller.render_to_string(_1 => twice.to_str) }
  end

  def test_a_failed_render_leaves_nothing_behind
    assert_raises(ZeroDivisionError) { render("#{APP}<%= 1 / 0 %>") }
    build(2)
    assert_equal "/packs/logo-2.svg", view.image_path("logo.svg")
  end
end
