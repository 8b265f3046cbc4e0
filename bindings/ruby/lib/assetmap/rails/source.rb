# frozen_string_literal: true

module AssetMap
  module RailsAdapter
    # Finds the application's manifest, which may not exist until after boot.
    class Source
      # Folders under public/, each with the files that show a build in it.
      BUNDLER_FOLDERS = {
        "packs" => "manifest.json",
        "vite" => "{.vite/,}manifest.json",
        "build" => "{.vite/manifest,entrypoints,manifest}.json",
        "" => "mix-manifest.json"
      }.freeze
      PIPELINE_FOLDERS = { "assets" => "{.manifest,.sprockets-manifest-*,manifest}.json" }.freeze

      def self.pipeline? = defined?(::Sprockets::Rails::Helper) || defined?(::Propshaft::Railtie)

      def initialize(root, public_path, settings)
        @public_path = public_path
        @options = settings.except(:manifest)
        @options[:verify_root] &&= root.join(@options[:verify_root])
        paths = Array.wrap(settings[:manifest]).map { |source| under(root, source) }
        # Without a manifest, this still reports a bad option at boot.
        opened = open_paths(paths)
        @resolver = paths.any? ? opened : discover || (opened if @options[:dev_server])
      end

      def resolver = (@resolver ||= discover)

      private

      def under(root, source)
        return root.join(source) unless source.is_a?(Hash)

        source.symbolize_keys.tap { |build| build[:path] &&= root.join(build[:path]) }
      end

      def discover
        # A loaded pipeline serves its own folder, and in development from fresher sources.
        folders = self.class.pipeline? ? BUNDLER_FOLDERS : BUNDLER_FOLDERS.merge(PIPELINE_FOLDERS)
        folders.each do |name, pattern|
          with_environment(name).each do |candidate|
            folder = @public_path.join(candidate)
            return open_paths([folder]) if folder.directory? && Dir.glob(pattern, base: folder).any?
          end
        end
        nil
      end

      # Webpacker and vite_ruby build for tests and development into folders of their own.
      def with_environment(name)
        suffix = { "test" => "-test", "development" => "-dev" }[::Rails.env]
        suffix && %w[packs vite].include?(name) ? [name + suffix, name] : [name]
      end

      def open_paths(paths)
        Resolver.new(paths, lazy: true, static_folders: { @public_path => "/" }, **@options)
      end
    end
  end
end
