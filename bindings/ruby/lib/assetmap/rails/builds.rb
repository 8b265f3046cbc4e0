# frozen_string_literal: true

require_relative "build"
require_relative "pipeline"
require_relative "packs/config"
require_relative "vite/config"
require_relative "vite/sources"

module AssetMap
  module RailsAdapter
    # Which build each family of helpers reads. None need exist until after boot.
    class Builds
      # Folders under public/, each with the files that show a build in it.
      FOLDERS = {
        "packs" => "manifest.json",
        "vite" => "{.vite/,}manifest.json",
        "build" => "{.vite/manifest,entrypoints,manifest}.json",
        "" => "mix-manifest.json",
        "assets" => "{.manifest,.sprockets-manifest-*,manifest}.json"
      }.freeze

      attr_reader :packs, :vite

      def initialize(root, settings, packs:, vite:)
        @packs = packs
        @vite = vite
        @options = { lazy: true, static_folders: { ::Rails.public_path => "/" }, **settings.except(:manifest) }
        @options.merge!(keep_json: true, verify_root: settings[:verify_root]&.then { root.join(_1) })
        @opened = {}
        # Opened even with no source, which reports a bad option at boot.
        @given = open_build(Array.wrap(settings[:manifest]).map { |source| under(root, source) })
        @named = @given if @given.sources.any?
        @dev_sources = Vite::Sources.new(vite) if vite.dev_server
        @pause = (settings[:poll_interval_ms] || 100) / 1000.0
        main
      end

      def named? = !@named.nil?

      # Whether the templates were written for Shakapacker or vite_rails, which leave the stock helpers alone.
      def drop_in? = packs.present? || vite.present? || !RailsAdapter.packs? || !RailsAdapter.vite?

      def main = (@main ||= @named || discover || (@given if @options[:dev_server] || @options[:stub]))

      # Nil while there is no usable manifest. Looking for one costs more than a helper does.
      def stock_version(view)
        return if @retry_at && Process.clock_gettime(Process::CLOCK_MONOTONIC) < @retry_at

        document = Document.of(view) or return newest
        version = document.stock_version
        version.nil? ? document.stock_version = newest&.then { document.pin(_1) } : version
      end

      # Also ends the stock helpers' pause, since the dev server's URLs pass through them.
      def vite_serving? = vite.checked.serving?.tap { |serving| @retry_at = nil if serving }

      def packs_build
        @named || (@packs_build ||= open_built(packs)) || main || missing(packs)
      end

      def vite_build
        @named || (@vite_build ||= (open_configured(vite) if vite.present?)) || main || missing(vite)
      end

      # The builds that a deploy needs, whether or not they are there.
      def expected
        return [@named] if @named

        configured = [packs, vite].select(&:present?).map { |config| open_configured(config) }
        # One that was found but is unusable can say what is wrong with it.
        configured.presence || [main || @opened.except([]).values.first || missing]
      end

      private

      def newest
        candidates = @named ? [@named, @dev_sources] : [@dev_sources, main]
        version = candidates.first&.usable || candidates.last&.usable
        @retry_at = version ? nil : Process.clock_gettime(Process::CLOCK_MONOTONIC) + @pause
        version
      end

      def under(root, source)
        return root.join(source) unless source.is_a?(Hash)

        source.symbolize_keys.tap { |build| build[:path] &&= root.join(build[:path]) }
      end

      def discover
        candidates = [packs, vite].filter_map { |config| open_built(config) }
        candidates.find(&:usable) || built_folders.lazy.map { |folder| open_build([folder]) }.find(&:usable)
      end

      def built_folders
        # A configuration file names the one folder of its kind, and a pipeline serves its own.
        taken = { "packs" => packs.present?, "vite" => vite.present?, "assets" => Pipeline.loaded? }
        FOLDERS.reject { |name, _| taken[name] }.flat_map do |name, pattern|
          folders = with_environment(name).map { |candidate| ::Rails.public_path.join(candidate) }
          folders.select { |folder| folder.directory? && Dir.glob(pattern, base: folder).any? }
        end
      end

      # Webpacker and vite_ruby build for tests and development into folders of their own.
      def with_environment(name)
        suffix = { "test" => "-test", "development" => "-dev" }[::Rails.env]
        suffix && %w[packs vite].include?(name) ? [name + suffix, name] : [name]
      end

      def open_built(config) = (open_configured(config) if config.present? && config.manifest.exist?)

      def open_configured(config)
        open_build([{ path: config.manifest, base_url: @options[:base_url] || config.base_url }])
      end

      def open_build(sources) = (@opened[sources] ||= Build.new(sources, @options, vite.entrypoints))

      def missing(config = nil)
        place = config.present? ? "at #{config.manifest}" : "under #{::Rails.public_path}"
        raise ManifestNotFound, "no manifest was found #{place}. " \
                                "Run the front-end build, or set config.assetmap.manifest"
      end
    end
  end
end
