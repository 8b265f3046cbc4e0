# frozen_string_literal: true

module AssetMap
  module RailsAdapter
    # javascript_include_tag and stylesheet_link_tag.
    module TagHelpers
      NO_OPTIONS = {}.freeze

      def javascript_include_tag(*sources)
        assetmap_tags(:javascript, sources) { |source, options| super(source, options) }
      end

      def stylesheet_link_tag(*sources)
        assetmap_tags(:stylesheet, sources) { |source, options| super(source, options) }
      end

      private

      def assetmap_tags(type, sources, &)
        options = sources.last.is_a?(Hash) ? sources.pop : NO_OPTIONS
        html = if sources.size == 1
                 assetmap_source(type, sources.first, options, &)
               else
                 sources.uniq.filter_map { |source| assetmap_source(type, source, options, &) }.join("\n")
               end
        ActiveSupport::SafeBuffer.new(html || "")
      end

      # Yields a source that is not ours to the next helper.
      def assetmap_source(type, source, options)
        document = @_assetmap_document || (assetmap_document if assetmap_logical?(source, options[:skip_pipeline]))
        tags = document && assetmap_cached(document, type, source, options) { assetmap_find(type, source, options) }
        tags ? assetmap_replay(document, tags) : yield(source, options.dup)
      end

      # Nil if the manifest does not have the source.
      def assetmap_find(type, source, options)
        options = options.stringify_keys
        return unless assetmap_logical?(source, options["skip_pipeline"])

        path_options = { type:, extname: options["extname"] }
        name = assetmap_file_name(source.to_s, path_options)
        entry = assetmap_stated_entry(source.to_s, name)
        return assetmap_entry_or_pipeline(type, entry, name, options) if entry

        asset = assetmap_asset(source.to_s, path_options)
        [assetmap_tag(type, asset, options, shared: false)] if asset
      end

      # An entry may simply have no styles, or they may not have left the pipeline yet.
      def assetmap_entry_or_pipeline(type, entry, name, options)
        tags = assetmap_entry_tags(type, entry, options)
        tags unless tags.empty? && assetmap_in_pipeline?(name)
      end

      def assetmap_stated_entry(source, name)
        return if assetmap_left_to_pipeline?(source, name)

        manifest = assetmap_document.manifest
        manifest.stated_entry(source) || manifest.stated_entry(source.sub(/\.(js|css)\z/, "")) ||
          manifest.stated_entry(name)
      end
    end
  end
end
