# frozen_string_literal: true

module AssetMap
  module RailsAdapter
    # What one rendered document has been given, on one manifest version.
    class Document
      # Nil while there is no manifest and a pipeline can answer instead.
      def self.begin
        resolver = Railtie.resolver
        return new(resolver) if resolver
        return if Source.pipeline?

        raise ManifestNotFound, "no manifest was found under #{::Rails.public_path}. " \
                                "Run the front-end build, or set config.assetmap.manifest"
      rescue ManifestNotFound
        raise unless Source.pipeline?
      end

      attr_reader :page, :manifest, :cache

      def initialize(resolver)
        @page = resolver.page
        @manifest = @page.send(:manifest)
        @cache = TagCache.for(resolver, @manifest.generation)
      end

      # The packs that partials have asked for, by kind.
      def queued = (@queued ||= Hash.new { |queues, kind| queues[kind] = [] })
    end

    # Ties a Document to a view.
    module DocumentScope
      # A view that is rendered again, from outside any template, starts another document.
      def render(...)
        @_assetmap_document = nil unless @current_template
        super
      end

      private

      def assetmap_document
        # ActionController::Base.helpers lives as long as the process, so it must keep nothing.
        return Document.begin unless @current_template || @_controller

        @_assetmap_document ||= Document.begin # rubocop:disable Naming/MemoizedInstanceVariableName
      end
    end
  end
end
