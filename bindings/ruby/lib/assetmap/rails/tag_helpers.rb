# frozen_string_literal: true

module AssetMap
  module RailsAdapter
    # javascript_include_tag and stylesheet_link_tag. A source's tags are written once for each
    # manifest version, and replayed.
    module TagHelpers
      def javascript_include_tag(*sources)
        assetmap_tags(:javascript, sources) { |source, options| super(source, options) }
      end

      def stylesheet_link_tag(*sources)
        assetmap_tags(:stylesheet, sources) { |source, options| super(source, options) }
      end

      private

      def assetmap_tags(type, sources)
        options = sources.extract_options!
        html = sources.uniq.filter_map do |source|
          document = assetmap_document if assetmap_logical?(source, options[:skip_pipeline])
          tags = document && assetmap_cached(document, type, source, options) { assetmap_find(type, source, options) }
          tags ? assetmap_emit(document, tags) : yield(source, options)
        end
        html.join("\n").html_safe
      end

      def assetmap_emit(document, tags)
        tags = tags.select { |tag| document.page.claim(tag.key) || !tag.shared }
        links = tags.flat_map(&:links)
        send_preload_links_header(links) unless links.empty?
        tags.map(&:html).join("\n") unless tags.empty?
      end

      def assetmap_cached(document, call, source, options)
        key = assetmap_cache_key(call, source, options) or return yield
        document.cache.fetch(key) do
          tags = yield
          # A nonce belongs to one request, whether the caller or Rails put it there.
          document.cache[key.deep_dup] = tags if tags&.none? { |tag| tag.html.include?("nonce") }
          tags
        end
      end

      # All that the tags depend on. Nil where that cannot be known.
      def assetmap_cache_key(call, source, options)
        host = config.asset_host
        return if host.respond_to?(:call) || assetmap_per_request?(options)

        key = [call, source, host, config.relative_url_root]
        key.push(options, request&.protocol, assetmap_secure_request?) if host || !options.empty?
        key
      end

      def assetmap_per_request?(options) = options.any? { |name, value| name == :nonce || value.respond_to?(:call) }

      # Nil if the manifest does not have the source.
      def assetmap_find(type, source, options)
        options = options.stringify_keys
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
        manifest = assetmap_document.manifest
        manifest.stated_entry(source) || manifest.stated_entry(source.sub(/\.(js|css)\z/, "")) ||
          manifest.stated_entry(name)
      end
    end
  end
end
