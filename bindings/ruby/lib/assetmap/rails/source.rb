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
        paths = Array.wrap(settings[:manifest]).map { |path| root.join(path) }
        # Without a manifest, this still reports a bad option at boot.
        opened = open_paths(paths)
        @resolver = paths.any? ? opened : discover || (opened if @options[:dev_server])
      end

      def resolver = (@resolver ||= discover)

      private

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
        urls = paths.map { |path| served_from(path) }.uniq
        Resolver.new(paths, **{ lazy: true, base_url: (urls.first if urls.size == 1) }.merge(@options))
      end

      # The URL of a build's folder, if that is under public/.
      def served_from(path)
        folder = path.extname.empty? || path.directory? ? path : path.dirname
        folder = folder.dirname if folder.basename.to_s == ".vite"
        steps = folder.relative_path_from(@public_path).each_filename.to_a - ["."]
        ["", *steps, ""].join("/") unless steps.include?("..")
      end
    end
  end
end
