# frozen_string_literal: true

ENV["RAILS_ENV"] ||= "test"
require_relative "helper"
require "rails"
require "action_controller/railtie"
require "action_mailer/railtie"
require "rack/test"
require "assetmap"

# Renders whatever template a request names.
class PagesController < ActionController::Base
  def show = render(inline: params[:template], layout: params[:layout])
  def stream = render(template: params[:template], layout: "site", stream: true)
end

def boot_rails
  Class.new(Rails::Application) do
    def self.name = "TestSite::Application"
    config.load_defaults 6.1
    config.root = ROOT
    config.eager_load = false
    config.hosts.clear
    config.secret_key_base = "test"
    config.logger = Logger.new(ROOT.join("rails.log"))
    config.action_dispatch.show_exceptions = rails?("7.1") ? :none : false
    config.content_security_policy_nonce_generator = ->(_) { SecureRandom.hex(4) }
    config.assetmap.poll_interval_ms = 0
    routes.append { get "/" => "pages#show" }
    yield config if block_given?
  end.initialize!
  PagesController.prepend_view_path(ROOT.join("views"))
end

def rails?(version) = Rails.gem_version >= Gem::Version.new(version)

# Rails' and the pipeline's own helpers, to extend a view with.
def stock_helpers
  Module.new do
    %i[asset_path path_to_asset javascript_include_tag stylesheet_link_tag asset_integrity].each do |name|
      stock = ActionView::Base.instance_method(name).super_method
      define_method(name, stock) if stock
    end
  end
end

# Requests against the booted application.
class RailsTest < Minitest::Test
  include Rack::Test::Methods

  def app = Rails.application

  def render(template, origin: "https://shop.example", **params)
    get("#{origin}/", { template:, **params }, "REMOTE_ADDR" => "203.0.113.1").body
  rescue ActionView::Template::Error => e
    raise e.cause
  end

  def tags(html) = html.gsub(/-(\d|\h{64})\./, ".").then { urls(_1) }.map { File.basename(_1) }
  def link_header = last_response.headers["Link"]
  def nonce = last_request.env.fetch("action_dispatch.content_security_policy_nonce")

  # A view that renders no template, in a request of its own.
  def view(origin = "https://shop.example")
    controller = PagesController.new
    controller.request = ActionDispatch::Request.new(Rack::MockRequest.env_for(origin))
    controller.response = ActionDispatch::Response.new
    controller.view_context
  end

  # The Link values of the 103 responses that a template sends.
  def early_hints(template)
    hints = []
    get("/", { template: }, "rack.early_hints" => ->(headers) { hints.concat(headers.values) })
    hints
  end

  def with_settings(settings)
    config = PagesController.config
    before = settings.to_h { |name, _| [name, config[name]] }
    config.merge!(settings)
    yield
  ensure
    config.merge!(before)
  end
end
