# frozen_string_literal: true

require "cgi/escape"
require_relative "document"
require_relative "link_header"

module AssetMap
  module RailsAdapter
    # Finishes the HTML of controllers and mailers, in requests and outside them.
    module Finishing
      def render_to_body(options = {})
        # These render no template, and leave rendered_format as an earlier render set it.
        is_data = %i[json js xml].any? { options.key?(_1) }
        Document.open do |document|
          body = super
          next body if is_data || !body.is_a?(String) || rendered_format&.symbol != :html

          Finishing.finish(body, document, self)
        end
      end

      class << self
        def finish(html, document, controller)
          version = document.finished_by || version_of_cached_tags
          return html unless version

          page = version.manifest.under(prefix_of(document, controller)).whole_page(nonce(controller, html))
          # As Rails wrote them, with whatever host it chose for each.
          document.tags.join.scan(/ (?:src|href)="(.*?)"/) { |(url)| page.claim(CGI.unescapeHTML(url)) }
          # Rails adds a shared chunk for each call, and proxies limit a header's size.
          LinkHeader.edit(controller, &:uniq) if document.tags.size > 1
          page.finish(html)
        end

        # What Rails puts before a root-relative URL in this request.
        def prefix(view, options = {}) = view.path_to_asset("/", options).chomp("/")

        private

        # Every tag of a page can come from a fragment cache.
        def version_of_cached_tags
          return unless RailsAdapter.builds.finishes_every_page?

          names = Document.stock_names(nil) or return
          names.version if names.version.stated_entries?
        end

        # Asked for only where it is in use, since making one can touch the session.
        def nonce(controller, html)
          request = controller.try(:request)
          return unless request&.content_security_policy_nonce_generator

          request.content_security_policy_nonce if html.include?("nonce=")
        end

        def prefix_of(document, controller)
          host = controller.config.asset_host
          return "" unless host || controller.config.relative_url_root
          return prefix(document.view) if document.view

          # A callable host may fail where no asset needs it, as in a mail that has no request.
          host.respond_to?(:call) ? "" : prefix(controller.view_context)
        end
      end
    end
  end
end
