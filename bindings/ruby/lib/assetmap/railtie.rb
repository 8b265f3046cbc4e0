# frozen_string_literal: true

require "assetmap"
require_relative "rails/source"
require_relative "rails/document"
require_relative "rails/url_helpers"
require_relative "rails/tag_writing"
require_relative "rails/tag_cache"
require_relative "rails/tag_helpers"
require_relative "rails/pack_helpers"

module AssetMap
  # Puts assetmap behind the stock asset helpers. `config.assetmap` takes `manifest` and the
  # resolver's options.
  class Railtie < ::Rails::Railtie
    config.assetmap = ActiveSupport::OrderedOptions.new

    class << self
      # The application's resolver, or nil while no manifest is configured or found.
      def resolver = @source&.resolver

      private

      def install(app)
        AssetMap.logger ||= ::Rails.logger
        @source = RailsAdapter::Source.new(app.root, ::Rails.public_path, app.config.assetmap.to_h)
        ActiveSupport.on_load(:action_view) do
          # Prepended, to come before Sprockets' and Propshaft's helpers whenever they are included.
          prepend RailsAdapter::DocumentScope, RailsAdapter::UrlHelpers, RailsAdapter::TagWriting,
                  RailsAdapter::TagReplay, RailsAdapter::TagHelpers
          include RailsAdapter::PackHelpers unless defined?(::Webpacker) || defined?(::Shakapacker)
        end
      end
    end

    config.after_initialize { |app| Railtie.send(:install, app) }
  end

  private_constant :RailsAdapter
end
