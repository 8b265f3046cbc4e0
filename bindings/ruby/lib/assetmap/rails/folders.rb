# frozen_string_literal: true

require_relative "pipeline"

module AssetMap
  module RailsAdapter
    # The folders under public/ that bundlers write to.
    module Folders
      # In order, each with the files that show a build in it.
      MANIFESTS = {
        "packs" => "manifest.json",
        "vite" => "{.vite/,}manifest.json",
        "build" => "{.vite/manifest,entrypoints,manifest}.json",
        "" => "mix-manifest.json",
        "assets" => "{.manifest,.sprockets-manifest-*,manifest}.json"
      }.freeze

      def self.built(packs:, vite:)
        # A configuration file names the one folder of its kind, and a pipeline serves its own.
        taken = { "packs" => packs.exist?, "vite" => vite.exist?, "assets" => Pipeline.loaded? }
        MANIFESTS.reject { |name, _| taken[name] }.flat_map do |name, pattern|
          folders = with_environment(name).map { ::Rails.public_path.join(_1) }
          folders.select { |folder| folder.directory? && Dir.glob(pattern, base: folder).any? }
        end
      end

      # Webpacker and vite_ruby build for tests and development into folders of their own.
      private_class_method def self.with_environment(name)
        suffix = { "test" => "-test", "development" => "-dev" }[::Rails.env]
        suffix && %w[packs vite].include?(name) ? [name + suffix, name] : [name]
      end
    end
  end
end
