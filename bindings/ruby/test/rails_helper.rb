# frozen_string_literal: true

require_relative "helper"
require "rails"
require "action_controller/railtie"
require "action_mailer/railtie"
require "rack/test"
require "assetmap"

# Renders whatever template a request names.
class PagesController < ActionController::Base
  def show = render(inline: params[:template], layout: params[:layout])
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
    config.action_dispatch.show_exceptions = Rails.gem_version >= Gem::Version.new("7.1") ? :none : false
    config.content_security_policy_nonce_generator = ->(_) { SecureRandom.hex(4) }
    config.assetmap.poll_interval_ms = 0
    routes.append { get "/" => "pages#show" }
    yield config if block_given?
  end.initialize!
  PagesController.prepend_view_path(ROOT.join("views"))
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

  def with_settings(settings)
    config = PagesController.config
    before = settings.to_h { |name, _| [name, config[name]] }
    config.merge!(settings)
    yield
  ensure
    config.merge!(before)
  end
end
