# frozen_string_literal: true

module AssetMap
  module RailsAdapter
    # One file's tag as Rails wrote it, with its Link header values. Only a shared one, a chunk of
    # an entry, is left out when the document already has it.
    Tag = Struct.new(:key, :html, :links, :shared)

    # Has Action View write each file's tag, so that the markup is that of the Rails in use.
    module TagWriting
      STOCK_HELPERS = { javascript: :javascript_include_tag, stylesheet: :stylesheet_link_tag }.freeze

      private

      def assetmap_entry_tags(type, entry, options)
        return entry.styles.map { |asset| assetmap_tag(type, asset, options) } if type == :stylesheet

        entry.preloads.map { |asset| assetmap_preload_tag(asset, options) } +
          entry.scripts.map { |asset| assetmap_tag(type, asset, options) }
      end

      def assetmap_tag(type, asset, options, shared: true)
        options = assetmap_with_integrity(options, asset).except("extname")
        options["extname"] = false if type == :javascript
        options["type"] ||= "module" if asset.module?
        stock = ActionView::Helpers::AssetTagHelper.instance_method(STOCK_HELPERS.fetch(type))
        links = @_assetmap_captured_links = []
        html = stock.bind_call(self, asset.url, options).to_str
        # Rails 6 would preload a module as a classic script, which fetches it twice.
        links.map! { |link| link.sub("rel=preload", "rel=modulepreload") } if asset.module?
        Tag.new(asset.url, html, links, shared)
      ensure
        @_assetmap_captured_links = nil
      end

      def assetmap_preload_tag(asset, options)
        attributes = assetmap_with_integrity(options, asset).slice("crossorigin", "integrity", "nonce")
        attributes["crossorigin"] = "anonymous" if attributes["crossorigin"] == true
        attributes["nonce"] = content_security_policy_nonce if attributes["nonce"] == true
        href = path_to_asset(asset.url, options.slice("protocol", "host").symbolize_keys)
        html = tag(:link, { "rel" => "modulepreload", "href" => href }.merge(attributes))
        # Under a key of its own: a preloaded module may still need its script tag.
        Tag.new("preload #{asset.url}", html, [], true)
      end

      # As in Sprockets and Propshaft: only on request, and only where browsers honour it.
      def assetmap_with_integrity(options, asset)
        digest = options["integrity"] == true ? asset.integrity : options["integrity"]
        rest = options.except("integrity")
        digest && assetmap_secure_request? ? rest.merge("integrity" => digest) : rest
      end

      def assetmap_secure_request? = request && (request.ssl? || request.local?)

      # While one tag is being written, its links are kept to be sent with each use of the tag.
      def send_preload_links_header(links, **)
        @_assetmap_captured_links ? @_assetmap_captured_links.concat(links) : super
      end
    end
  end
end
