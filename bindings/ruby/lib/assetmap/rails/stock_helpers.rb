# frozen_string_literal: true

require_relative "pipeline"
require_relative "tag_writer"

module AssetMap
  module RailsAdapter
    # Resolves names, then calls the helpers that Rails and other gems define.
    #
    # Not compute_asset_path, Rails' usual hook: after it, a CDN URL would get the asset host too,
    # and Mix's ?id= a second question mark. Rails looks up no full or root-relative URL, and still
    # applies relative_url_root and the host.
    module StockHelpers
      def asset_path(source, options = {})
        names = Document.stock_names(self) or return super
        url = assetmap_url(names, source.to_s, options) or return super
        super(url, options.merge(extname: false))
      end

      # What image_tag and every other helper calls.
      def path_to_asset(source, options = {})
        return super(source, options.merge(extname: false)) if source.instance_of?(Verbatim)

        names = Document.stock_names(self) or return super
        url = assetmap_url(names, source.to_s, options) or return super
        super(url, url.instance_of?(Verbatim) || options[:extname] ? options.merge(extname: false) : options)
      end

      # Whoever gives the URL gives the digest.
      def asset_integrity(source, options = {})
        names = Document.stock_names(self)
        file = names.for_url(self, source.to_s, options) if names
        return file.assets.first.integrity if file

        super if defined?(super)
      end

      ruby2_keywords def javascript_include_tag(*sources)
        names = Document.stock_names(self) or return super
        assetmap_tags(names, :javascript, sources) { |urls, options| super(*urls, **options) } || super
      end

      ruby2_keywords def stylesheet_link_tag(*sources)
        names = Document.stock_names(self) or return super
        # The members of Propshaft's sets come back through asset_path, and must stay its own.
        return Document.without_manifest { super } if Pipeline.set?(self, sources.first)

        assetmap_tags(names, :stylesheet, sources) { |urls, options| super(*urls, **options) } || super
      end

      private

      # Nil leaves the source to the next helper.
      def assetmap_url(names, name, options)
        return if name.start_with?("/") || options[:skip_pipeline]

        file = names.for_url(self, name, options)
        return file.sources[0] if file

        names.refuse_unknown(self, name, options) if RailsAdapter.builds.refuses_unknown
        nil
      end

      # Nil if the manifest serves none of the sources. Yields to the next helper.
      def assetmap_tags(names, type, sources, &)
        options = NO_OPTIONS
        if sources.last.is_a?(Hash)
          *sources, options = sources
          options = options.symbolize_keys
          return if options[:skip_pipeline]
        end
        found = sources.map { |source| names.for_tag(self, source.to_s, type, options[:extname]) }
        assetmap_write(names, type, sources.zip(found), options, &) if found.any?
      end

      def assetmap_write(names, type, found, options, &next_helper)
        if found.all?(&:last) && !options.key?(:integrity)
          past = Pipeline.helper_past_sprockets(self, TAG_METHODS[type])
          next_helper = ->(urls, each) { past.call(*urls, **each) } if past
        end
        TagWriter.new(self, names.version, type, options).write_each(found, &next_helper)
      end
    end

    # Outside the module, where they would hide an application's constants from its templates.
    NO_OPTIONS = {}.freeze
    TAG_METHODS = TagWriter::HELPERS.transform_values { StockHelpers.instance_method(_1) }.freeze
  end
end
