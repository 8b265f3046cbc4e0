# frozen_string_literal: true

require "yaml"
require_relative "../config_file"

module AssetMap
  module RailsAdapter
    module Packs
      # config/shakapacker.yml.
      class Config < ConfigFile
        DEV_SERVER = { "host" => "localhost", "port" => 3035, "hmr" => false, "inline_css" => true }.freeze

        # The crossorigin that goes with digests, or nil if they are off.
        attr_reader :digest_origin, :early_hints

        def initialize(root)
          @root = root
          super(root.join(ENV.fetch("SHAKAPACKER_CONFIG", "config/shakapacker.yml")))
        end

        # Hot replacement then delivers the styles through the scripts.
        def inlining_css? = @inlines_css && dev_server.running?

        private

        def settings(text)
          environments = section(YAML.safe_load(text, aliases: true, permitted_classes: [Symbol]))
          @environment = environments.key?(::Rails.env.to_s) ? ::Rails.env.to_s : "production"
          section(environments, @environment)
        end

        def apply(settings)
          output = settings.fetch("public_output_path") { @environment == "test" ? "packs-test" : "packs" }.to_s
          folder = @root.join(settings.fetch("public_root_path", "public"), output)
          @manifest = settings["manifest_path"] ? @root.join(settings["manifest_path"]) : folder.join("manifest.json")
          @base_url = File.join("/", output, "/")
          integrity = section(settings, "integrity")
          @digest_origin = integrity.fetch("cross_origin", "anonymous") if integrity["enabled"]
          @early_hints = section(settings, "early_hints")
          apply_dev_server(settings)
        end

        def apply_dev_server(settings)
          given = section(settings, "dev_server")
          return if given.empty? && (settings.key?("dev_server") || @environment != "development")

          server = DEV_SERVER.merge(given, from_environment(given.fetch("env_prefix", "SHAKAPACKER_DEV_SERVER")))
          @inlines_css = on?(server["hmr"]) && on?(server["inline_css"])
          @dev_server = DevServer.new(host: server["host"], port: server["port"], https: https?(server["server"]),
                                      timeout: 0.1) { |path| path.start_with?(base_url) }
        end

        # `hmr` can also be "only".
        def on?(value) = value && value != "false"
        def https?(server) = (server.is_a?(Hash) ? server["type"] : server) == "https"

        def from_environment(prefix)
          %w[host port hmr inline_css server].index_with { |name| ENV.fetch("#{prefix}_#{name.upcase}", nil) }.compact
        end
      end
    end
  end
end
