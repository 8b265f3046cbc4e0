# frozen_string_literal: true

require_relative "version"

module AssetMap
  module RailsAdapter
    # A resolver, and its newest version as the helpers see it.
    class Build
      attr_reader :sources, :options, :entrypoints, :resolver

      def initialize(sources, options, entrypoints)
        @sources = sources
        @options = options
        @entrypoints = entrypoints
        @resolver = Resolver.new(sources, **options)
      end

      def declares?(name) = options[:entries].to_h.any? { |declared, _| declared.to_s == name }

      # Raises the reason while there is no manifest.
      def current
        version = @version
        return version if version && version.generation == resolver.generation

        @version = Version.new(self, resolver.send(:manifest))
      end

      # Nil while there is no manifest, or one that names nothing.
      def usable
        version = current
        version unless version.empty?
      rescue Error
        nil
      end
    end
  end
end
