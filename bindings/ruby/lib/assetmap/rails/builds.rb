# frozen_string_literal: true

require_relative "build"
require_relative "folders"
require_relative "packs/config"
require_relative "pipeline"
require_relative "vite/config"
require_relative "vite/sources"

module AssetMap
  module RailsAdapter
    # Which build each family of helpers reads. None need exist until after boot.
    class Builds
      # The two configuration files, and whether the stock helpers raise for a name that nobody has.
      attr_reader :packs, :vite, :refuses_unknown
      # Whether a helper has asked for any page to be finished.
      attr_writer :has_finished

      def initialize(root, settings, packs:, vite:)
        @packs = packs
        @vite = vite
        @options = options(root, settings)
        @opened = {}
        # Opened even with no source, which reports a bad option at boot.
        @given = open_build(Array.wrap(settings[:manifest]).map { |source| under(root, source) })
        @vite_sources = Vite::Sources.new(vite) if vite.dev_server
        @pause = (settings[:poll_interval_ms] || 100) / 1000.0
        @refuses_unknown = !Pipeline.loaded? && (named? || !drop_in?)
        main
      end

      def named? = !@given.sources.empty?

      # An application that has asked for nothing keeps its pages as they are.
      def finishes_every_page? = (named? || @has_finished) && !drop_in?

      # Once found, it is kept.
      def main
        return @given if named?

        @main ||= discover
        @main ||= @given if @options[:dev_server] || @options[:stub]
        @main
      end

      # Nil while there is no usable manifest. Looking for one costs more than a helper does.
      def stock_names(view)
        return if @retry_at && Process.clock_gettime(Process::CLOCK_MONOTONIC) < @retry_at

        names = newest_names(view)
        @retry_at = names ? nil : Process.clock_gettime(Process::CLOCK_MONOTONIC) + @pause
        names
      end

      # Until Shakapacker's own build is there, any other will do.
      def packs_build
        return @given if named?

        @packs_build ||= (open_configured(packs) if packs.built?)
        @packs_build || main || missing(packs)
      end

      def vite_build
        return @given if named?

        vite.exist? ? @vite_build ||= open_configured(vite) : main || missing
      end

      # The builds that a deploy needs, whether or not they are there.
      def expected
        return [@given] if named?

        configured = [packs, vite].select(&:exist?).map { |config| open_configured(config) }
        # One that was found but is unusable can say what is wrong with it.
        configured.presence || [main || (@opened.values - [@given]).first || missing]
      end

      private

      # Whether the templates were written for Shakapacker or vite_rails, which leave the stock helpers alone.
      def drop_in? = packs.exist? || vite.exist? || !RailsAdapter.packs? || !RailsAdapter.vite?

      def options(root, settings)
        options = { lazy: true, static_folders: { ::Rails.public_path => "/" }, **settings.except(:manifest) }
        options[:verify_root] &&= root.join(options[:verify_root])
        # The Vite helpers order styles by the manifest's own records.
        options.merge(keep_json: true)
      end

      def under(root, source)
        return root.join(source) unless source.is_a?(Hash)

        build = source.symbolize_keys
        build[:path] &&= root.join(build[:path])
        build
      end

      # Vite's dev server comes after a manifest that was named, and before one that was found.
      def newest_names(view)
        version = main&.usable
        return @vite_sources if vite.serving? && !(version && named?)

        Document.pin(view, version).names if version
      end

      def discover
        configured = [packs, vite].select(&:built?).map { |config| open_configured(config) }
        configured.find(&:usable) || Folders.built(packs:, vite:).lazy.map { open_build([_1]) }.find(&:usable)
      end

      def open_configured(config)
        open_build([{ path: config.manifest, base_url: @options[:base_url] || config.base_url }])
      end

      def open_build(sources) = (@opened[sources] ||= Build.new(sources, @options, vite.entrypoints))

      def missing(config = nil)
        place = config&.exist? ? "at #{config.manifest}" : "under #{::Rails.public_path}"
        raise ManifestNotFound, "no manifest was found #{place}. " \
                                "Run the front-end build, or set config.assetmap.manifest"
      end
    end
  end
end
