# frozen_string_literal: true

require_relative "../config_file"

module AssetMap
  module RailsAdapter
    module Vite
      # config/vite.json, and the VITE_RUBY_ variables that override it.
      class Config < ConfigFile
        DEFAULTS = {
          "source_code_dir" => "app/frontend", "entrypoints_dir" => "entrypoints",
          "public_dir" => "public", "public_output_dir" => "vite", "asset_host" => nil,
          "host" => "localhost", "port" => 3036, "https" => false, "skip_proxy" => false,
          "dev_server_connect_timeout" => 0.01
        }.freeze
        EXTENSIONS = { javascript: "js", typescript: "ts", stylesheet: "css" }.freeze

        attr_reader :sources, :entrypoints

        def initialize(root)
          @root = Pathname(variable("root") || root).expand_path
          @mode = variable("mode") || ::Rails.env.to_s
          super(@root.join(variable("config_path") || "config/vite.json"))
        end

        def serving? = dev_server&.running?

        # The manifest's key for a name, or the dev server's path.
        def key(name, type, served:)
          case (name = with_extension(name.to_s, type))
          when /\A\./ then raise ArgumentError, "#{name.inspect} is relative. Start it with ~/ or /"
          when %r{\A~/} then name.delete_prefix("~/")
          when %r{\A/} then served ? "@fs#{@root}#{name}" : @root.join(".#{name}").relative_path_from(sources).to_s
          when %r{/} then name
          else "#{entrypoints}/#{name}"
          end
        end

        def served_url(key, host: nil) = File.join(@direct_origin || host || "/", base_url, key)

        # Of Vite's own scripts, which alone follow the file's assetHost.
        def client_url(key) = served_url(key, host: @asset_host)

        private

        def with_extension(name, type)
          type && File.extname(name).empty? ? "#{name}.#{EXTENSIONS.fetch(type, type)}" : name
        end

        def variable(name) = ENV.fetch("VITE_RUBY_#{name.upcase}", nil)

        def settings(text)
          modes = section(JSON.parse(text))
          section(modes, "all").merge(section(modes, @mode)).transform_keys(&:underscore)
        end

        def apply(given)
          settings = DEFAULTS.to_h { |name, default| [name, variable(name) || given.fetch(name, default)] }
          @sources = @root.join(settings["source_code_dir"])
          @entrypoints = settings["entrypoints_dir"]
          @manifest = @root.join(settings["public_dir"], settings["public_output_dir"])
          @base_url = File.join("/", settings["public_output_dir"], "/")
          @asset_host = settings["asset_host"]
          apply_dev_server(settings) if exist? && develops?
        end

        def develops? = @mode == "development" || (@mode == "test" && !ENV.key?("CI"))

        def apply_dev_server(settings)
          @dev_server = DevServer.new(host: settings["host"], port: settings["port"], https: true?(settings["https"]),
                                      timeout: settings["dev_server_connect_timeout"]) { |path| source?(path) }
          @direct_origin = dev_server.origin if true?(settings["skip_proxy"])
        end

        # With no folder of its own, Vite shares the site's paths with the application.
        def source?(path)
          return path.start_with?(base_url) unless base_url == "/"

          path.start_with?("/@", "/node_modules/") || File.file?(File.join(sources, path))
        end
      end
    end
  end
end
