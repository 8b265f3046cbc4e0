# frozen_string_literal: true

require "rails"
require "action_controller/railtie"
require "assetmap"

# Answers with its worker's process id and a page's tags.
class Site < Rails::Application
  config.root = __dir__
  config.eager_load = true
  config.secret_key_base = "test"
  config.logger = Logger.new(nil)
  config.assetmap.manifest = ENV.fetch("MANIFEST")
  config.assetmap.poll_interval_ms = 1
  routes.append { root to: "pages#show" }
end

# The one page.
class PagesController < ActionController::Base
  def show
    render inline: "<%= Process.pid %> <%= stylesheet_link_tag 'app' %> <%= image_tag 'logo.svg' %> " \
                   "<%= javascript_include_tag 'app' %>"
  end
end

run Site.initialize!
