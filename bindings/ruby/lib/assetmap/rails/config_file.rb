# frozen_string_literal: true

require_relative "dev_server"

module AssetMap
  module RailsAdapter
    # Another gem's configuration file. An unusable one fails that gem's helpers, and not the boot.
    class ConfigFile
      attr_reader :error, :manifest, :base_url, :dev_server

      def initialize(path)
        @exists = path.file?
        apply(@exists ? settings(path.read(encoding: "BOM|UTF-8")) : {})
      rescue StandardError => e
        @error = InvalidOption.new("#{path} is unusable: #{e.message}", [path.to_s])
        @exists = false
        @dev_server = nil
      end

      def exist? = @exists
      def built? = exist? && manifest.exist?
      def checked = error ? raise(error) : self

      private

      def section(settings, name = nil)
        found = (name ? settings[name] : settings) || {}
        raise TypeError, "#{name || "the file"} must hold a map of settings" unless found.is_a?(Hash)

        found
      end

      # Settings from the environment are text.
      def true?(value) = value.to_s == "true"
    end
  end
end
