# frozen_string_literal: true

require "active_support/core_ext/enumerable"
require "assetmap"
require_relative "rails/builds"
require_relative "rails/deploy_check"
require_relative "rails/finishing"
require_relative "rails/stock_helpers"
require_relative "rails/packs/helpers"
require_relative "rails/vite/helpers"

module AssetMap
  # The Rails integration.
  module RailsAdapter
    # Only development needs Net::HTTP.
    autoload :DevProxy, File.expand_path("rails/dev_proxy", __dir__)

    class << self
      attr_accessor :builds

      # A gem that is still loaded keeps its own helpers and its own proxy.
      def packs? = !defined?(::Shakapacker::Helper) && !defined?(::Webpacker::Helper)
      def vite? = !defined?(::ViteRails::TagHelpers) && !defined?(::ViteRailsLegacy::TagHelpers)

      def configure(app)
        @packs = Packs::Config.new(app.root)
        @vite = Vite::Config.new(app.root)
        servers = [(@packs.dev_server if packs?), (@vite.dev_server if vite?)].compact
        # First, since an earlier build may have left files of the same names in public/.
        servers.each { |server| app.middleware.insert_before(0, DevProxy, server) }
      end

      def start(app)
        AssetMap.logger ||= ::Rails.logger
        [@packs, @vite].filter_map(&:error).each { |error| Log.write(true, error.message) }
        self.builds = Builds.new(app.root, app.config.assetmap.to_h, packs: @packs, vite: @vite)
        install_helpers
      end

      # Prepended, to come before Sprockets' and Propshaft's helpers whenever those are included.
      def install_helpers
        drop_ins = [(Packs::Helpers if packs?), (Vite::Helpers if vite?)].compact
        ActiveSupport.on_load(:action_controller_base) { prepend Finishing }
        ActiveSupport.on_load(:action_mailer) { prepend Finishing }
        ActiveSupport.on_load(:action_view) do
          prepend StockHelpers
          drop_ins.each { |helpers| include helpers }
        end
        ActiveSupport.on_load(:view_component) do
          prepend StockHelpers unless self < StockHelpers
          # To the view, which has the queued packs.
          drop_ins.each { |helpers| delegate(*helpers.public_instance_methods, to: :helpers) }
        end
      end
    end
  end
  private_constant :RailsAdapter

  # Puts assetmap behind the asset helpers. `config.assetmap` takes `manifest` and the resolver's
  # options.
  class Railtie < ::Rails::Railtie
    config.assetmap = ActiveSupport::OrderedOptions.new

    # The application's resolver, or nil while no manifest is named or found.
    def self.resolver = RailsAdapter.builds&.main&.resolver

    initializer("assetmap.dev_servers") { |app| RailsAdapter.configure(app) }
    config.after_initialize { |app| RailsAdapter.start(app) }

    rake_tasks do
      namespace :assetmap do
        desc "Check that the front-end build is fit to deploy. With STRICT=1, warnings fail too"
        task check: :environment do
          exit 1 unless RailsAdapter::DeployCheck.run(RailsAdapter.builds, strict: ENV["STRICT"] == "1")
        end
      end
    end
  end
end
