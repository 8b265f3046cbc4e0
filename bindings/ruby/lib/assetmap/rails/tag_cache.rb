# frozen_string_literal: true

module AssetMap
  module RailsAdapter
    # The tags written on one version of one resolver, shared by all documents.
    class TagCache
      # Callers can pass endless different names and options.
      MOST_CACHED = 1024

      def self.for(resolver, generation)
        cache = @current
        cache&.serves?(resolver, generation) ? cache : @current = new(resolver, generation)
      end

      def initialize(resolver, generation)
        @resolver = resolver
        @generation = generation
        @by_source = {}
        @size = 0
      end

      def serves?(resolver, generation) = @generation == generation && @resolver.equal?(resolver)

      # Comparing a source's few variants is several times as fast as hashing one.
      def find(source, variant) = @by_source[source]&.assoc(variant)&.last

      def store(source, variant, tags)
        @by_source.clear if ((@size += 1) % MOST_CACHED).zero?
        @by_source[source] = [[variant.deep_dup, tags], *@by_source[source]].first(16)
      end
    end

    # Writes a source's tags once for each manifest version, and replays them.
    module TagReplay
      # Newer versions of Rails leave out the links that would make the header longer than this.
      UNCAPPED_HEADER_BYTES = 1000

      private

      def assetmap_cached(document, call, source, options)
        variant = assetmap_variant(call, options) or return yield
        document.cache.find(source, variant) || yield.tap do |tags|
          # A nonce belongs to one request, whether the caller or Rails put it there.
          document.cache.store(source, variant, tags) if tags&.none? { |tag| tag.html.include?("nonce") }
        end
      end

      # All that a source's tags depend on. Nil where that cannot be known.
      def assetmap_variant(call, options)
        settings = config
        variant = [call, settings[:relative_url_root], host = settings[:asset_host]]
        return variant if !host && options.empty?
        return if assetmap_per_request?(host, options)

        variant << assetmap_secure_request? if options[:integrity] || options["integrity"]
        # Flat, since hashes are equal in any order and attributes are not.
        variant.push(request&.protocol, *options.flatten)
      end

      def assetmap_per_request?(host, options)
        options[:nonce] || host.respond_to?(:call) || options[:host].respond_to?(:call)
      end

      def assetmap_replay(document, tags)
        tags = tags.select { |tag| document.page.claim(tag.key) || !tag.shared }
        return if tags.empty?

        assetmap_send_links(tags.flat_map(&:links))
        tags.size == 1 ? tags[0].html : tags.map(&:html).join("\n")
      end

      # Rails' own method takes longer than all the rest, so it is left with the unusual cases.
      def assetmap_send_links(links)
        return if links.empty?

        response = assetmap_open_response or return send_preload_links_header(links)
        earlier = response.get_header("Link")
        header = (earlier.nil? || earlier.empty? ? links : [earlier, *links]).join(",")
        header.bytesize < UNCAPPED_HEADER_BYTES ? response.set_header("Link", header) : send_preload_links_header(links)
      end

      def assetmap_open_response
        response = controller.response if controller.respond_to?(:response)
        response unless !response || response.sending? || request.get_header("rack.early_hints")
      end
    end
  end
end
