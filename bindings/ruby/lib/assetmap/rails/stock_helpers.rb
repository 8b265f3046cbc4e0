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
        version = RailsAdapter.builds.stock_version(self) or return super
        url = assetmap_url(version, source, options) or return super
        super(url, options.merge(extname: false))
      end

      # What image_tag and every other helper calls.
      def path_to_asset(source, options = {})
        version = RailsAdapter.builds.stock_version(self) or return super
        url = assetmap_url(version, source, options) or return super
        super(url, url.instance_of?(Verbatim) || options[:extname] ? options.merge(extname: false) : options)
      end

      # Whoever gives the URL gives the digest.
      def asset_integrity(source, options = {})
        version = RailsAdapter.builds.stock_version(self)
        file = version.file(source.to_s, options[:type], options[:extname]) if version
        return file.assets.first.integrity if Pipeline.yields?(self, file)

        super if defined?(super)
      end

      ruby2_keywords def javascript_include_tag(*sources)
        version = RailsAdapter.builds.stock_version(self) or return super
        assetmap_tags(version, :javascript, sources) { |urls, options| super(*urls, **options) } || super
      end

      ruby2_keywords def stylesheet_link_tag(*sources)
        version = RailsAdapter.builds.stock_version(self) or return super
        # The members of Propshaft's sets come back through asset_path, and must stay its own.
        return Document.without_manifest { super } if Pipeline.set?(self, sources.first)

        assetmap_tags(version, :stylesheet, sources) { |urls, options| super(*urls, **options) } || super
      end

      HELPERS = { javascript: :javascript_include_tag, stylesheet: :stylesheet_link_tag }
                .transform_values { |name| instance_method(name) }.freeze

      private

      def assetmap_url(version, source, options)
        name = source.to_s
        return (source if source.instance_of?(Verbatim)) if name.start_with?("/") || options[:skip_pipeline]

        file = version.file(name, options[:type], options[:extname])
        Pipeline.refuse_unknown(self, version, name, options) if file.nil?
        file.sources[0] if Pipeline.yields?(self, file)
      end

      # Nil if the manifest serves none of the sources. Yields to the next helper.
      def assetmap_tags(version, type, arguments)
        sources = arguments.dup
        options = sources.last.is_a?(Hash) ? sources.pop.symbolize_keys : {}
        found = sources.map { |source| assetmap_files(version, source, type, options) }
        return if found.none?

        past = Pipeline.helper_past_sprockets(self, HELPERS[type]) if found.all? && !options.key?(:integrity)
        TagWriter.new(self, version, type, options).write_each(sources, found) do |urls, each|
          past ? past.call(*urls, **each) : yield(urls, each)
        end
      end

      def assetmap_files(version, source, type, options)
        files = version.files(source.to_s, type, options[:extname]) unless options[:skip_pipeline]
        files if Pipeline.yields?(self, files)
      end
    end
  end
end
