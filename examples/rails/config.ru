# frozen_string_literal: true

require "rails"
require "action_controller/railtie"
require "assetmap"

# A one-file Rails application whose page loads the shared front end.
class Example < Rails::Application
  config.load_defaults 6.1
  config.root = __dir__
  config.paths["public"] = ENV.fetch("PUBLIC_DIR")
  config.eager_load = true
  config.secret_key_base = SecureRandom.hex
  config.logger = Logger.new($stderr, level: :warn)
  config.log_level = :warn
  config.cache_store = :null_store
  config.content_security_policy_nonce_generator = ->(_) { SecureRandom.base64(16) }
  config.content_security_policy do |policy|
    policy.script_src :strict_dynamic
    policy.style_src :self
  end
  routes.append { root to: "pages#show" }

  config.assetmap.manifest = ENV.fetch("PUBLIC_DIR")
end

Example.initialize!

# Renders app/views/pages/show.html.erb.
class PagesController < ActionController::Base
  layout "application"
end

run Example
