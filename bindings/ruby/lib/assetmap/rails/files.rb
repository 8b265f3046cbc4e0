# frozen_string_literal: true

require "action_view"

module AssetMap
  module RailsAdapter
    # A URL to which Rails must add no extension. Rails 6's stylesheet_link_tag has no option for that.
    class Verbatim < String; end

    # What a name stands for in one version: a file, or an entry's scripts or styles.
    class Files
      EXTENSIONS = ActionView::Helpers::AssetUrlHelper::ASSET_EXTENSIONS
      FULL_URL = ActionView::Helpers::AssetUrlHelper::URI_REGEXP

      # The name is as a pipeline would be asked for it. The sources are what to give Rails' helpers.
      attr_reader :name, :type, :assets, :preloads, :sources
      # Whether they are served instead of the pipeline's file, once that can no longer change.
      attr_accessor :wins

      class << self
        def entry_name(name) = name.to_s.sub(/\.(js|css)\z/, "")

        # The URL in a form that Rails neither looks up again nor gives another extension.
        def source(url, type = nil)
          url = "/#{url}" unless url.start_with?("/") || FULL_URL.match?(url)
          extension = EXTENSIONS[type]
          extension && File.extname(url[/[^?#]*/]) != extension ? Verbatim.new(url) : url
        end

        # An image's options, with the names of a srcset resolved by the block.
        def with_srcset(options)
          srcset = options[:srcset]
          return options if srcset.nil? || srcset.is_a?(String)

          options.merge(srcset: srcset.map { |name, size| [yield(name), size] })
        end

        def of_entries(name, type, entries)
          assets = entries.flat_map(&(type == :javascript ? :scripts : :styles))
          preloads = type == :javascript ? entries.flat_map(&:preloads) : []
          new(name, type, assets.uniq, preloads.uniq, entry: true)
        end
      end

      def initialize(name, type, assets, preloads = [], entry: false)
        @name = name
        @type = type
        @assets = assets
        @preloads = preloads
        @entry = entry
        @sources = assets.map { |asset| Files.source(asset.url, type).freeze }
        @modules = type == :javascript && assets.any?(&:module?)
      end

      def entry? = @entry
      def modules? = @modules
      def empty? = assets.empty?

      def without(others)
        loaded = others.flat_map(&:assets)
        return self if loaded.empty?

        Files.new(name, type, assets - loaded, preloads - loaded - others.flat_map(&:preloads), entry: entry?)
      end
    end
  end
end
