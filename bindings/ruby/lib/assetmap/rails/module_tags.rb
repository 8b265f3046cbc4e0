# frozen_string_literal: true

require_relative "link_header"

module AssetMap
  module RailsAdapter
    # The tags that go with ES modules, for which Rails has no helper.
    class ModuleTags
      def initialize(view, version, options)
        @view = view
        @version = version
        @options = options
      end

      # The one that Rails gives the scripts of this call.
      def nonce
        given = @options.fetch(:nonce) { ActionView::Helpers::AssetTagHelper.try(:auto_include_nonce_for_scripts) }
        given == true ? @view.try(:content_security_policy_nonce) : given.presence
      end

      def href(url) = @view.path_to_asset(Files.source(url), url_options)

      # Where Vite's own code finds the nonce, for the styles and preloads that it adds.
      def nonce_meta = (@view.tag(:meta, property: "csp-nonce", nonce:) if @version.vite? && nonce)

      # Without it, chunks that were built with Vite's chunkImportMap cannot import each other.
      def import_map? = !@version&.manifest&.chunk_import_map.nil?

      def import_map
        return unless import_map?

        json = @version.manifest.under(Finishing.prefix(@view, url_options)).chunk_import_map
        @view.content_tag(:script, json.html_safe, type: "importmap", nonce:)
      end

      def preload(asset, integrity)
        crossorigin = @options[:crossorigin] == true ? "anonymous" : @options[:crossorigin] || nil
        @view.tag(:link, rel: "modulepreload", href: href(asset.url), crossorigin:, integrity:, nonce:)
      end

      def mend_link_header(urls)
        return unless import_map? || ActionView::VERSION::MAJOR < 7

        targets = urls.map { |url| "<#{href(url)}>" }
        LinkHeader.edit(@view) do |links|
          links.filter_map { |link| link.lstrip.start_with?(*targets) ? mended(link) : link }
        end
      end

      private

      def url_options = @options.slice(:host, :protocol)

      def mended(link)
        # A modulepreload in a header comes before the import map, which browsers then ignore.
        return if import_map?

        # Rails 6 preloads a module as a classic script, which fetches it twice.
        link.sub("; rel=preload", "; rel=modulepreload")
      end
    end
  end
end
