# frozen_string_literal: true

require "action_view"

module AssetMap
  module RailsAdapter
    # A URL to which Rails must add no extension. Rails 6's stylesheet_link_tag has no option for that.
    class Verbatim < String; end

    # What a name stands for in one version: a file, or an entry's scripts or styles.
    class Files
      EXTENSIONS = ActionView::Helpers::AssetUrlHelper::ASSET_EXTENSIONS

      # The name is as a pipeline would be asked for it. The sources are what to give Rails' helpers.
      attr_reader :name, :type, :assets, :preloads, :sources
      # Whether they are served instead of the pipeline's file, once that can no longer change.
      attr_accessor :wins
      # Whether a dev server or a stub gave them, as it would for any name.
      attr_writer :guessed

      # Rails would look a relative URL up again.
      def self.source(url, type = nil)
        url = "/#{url}" unless url.start_with?("/") || ActionView::Helpers::AssetUrlHelper::URI_REGEXP.match?(url)
        [nil, File.extname(url[/[^?#]*/])].include?(EXTENSIONS[type]) ? url : Verbatim.new(url)
      end

      # An image's options, with the names of a srcset resolved by the block.
      def self.with_srcset(options)
        srcset = options[:srcset]
        return options if srcset.nil? || srcset.is_a?(String)

        options.merge(srcset: srcset.map { |name, size| [yield(name), size] })
      end

      def self.of_entries(name, type, entries)
        return new(name, type, entries.flat_map(&:styles).uniq, []) if type == :stylesheet

        new(name, type, entries.flat_map(&:scripts).uniq, entries.flat_map(&:preloads).uniq)
      end

      # Only an entry has a list of preloads, if an empty one.
      def initialize(name, type, assets, preloads = nil)
        @name = name
        @type = type
        @assets = assets
        @preloads = preloads
        @sources = assets.map { |asset| Files.source(asset.url, type).freeze }
        @modules = type == :javascript && assets.any?(&:module?)
      end

      def entry? = !preloads.nil?
      def modules? = @modules
      def empty? = assets.empty?
      def certain? = !empty? && !@guessed

      def without(others)
        return self if others.empty?

        loaded = others.flat_map(&:assets)
        Files.new(name, type, assets - loaded, preloads && (preloads - loaded - others.flat_map { _1.preloads.to_a }))
      end
    end
  end
end
