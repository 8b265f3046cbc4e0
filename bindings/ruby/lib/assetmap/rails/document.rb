# frozen_string_literal: true

require "cgi/escape"

module AssetMap
  module RailsAdapter
    # One outermost render: the manifest versions that it uses, and the tags that it was given.
    class Document
      class << self
        # Whether any helper has asked for finishing.
        attr_accessor :wanted

        def current = Thread.current[:assetmap_document]

        # A stream is rendered after render_to_body has returned. Its components share its view's flow.
        def of(view)
          Thread.current[:assetmap_document] || begin
            flow = view.view_flow if view.respond_to?(:view_flow)
            flow.instance_eval { @assetmap_document ||= Document.new } if flow.is_a?(ActionView::StreamingFlow)
          end
        end

        # The version of a build that the view's document began with.
        def pin(view, version) = of(view)&.pin(version) || version

        # A mail or a render_to_string inside a view is part of that view's document.
        def open
          return yield(current) if current

          within(new) { yield(current).tap { current.close } }
        end

        def without_manifest(&) = within(new.tap { _1.stock_version = false }, &)

        # What Rails puts before a root-relative URL in this request.
        def prefix(view, options = {}) = view.path_to_asset("/", options).chomp("/")

        private

        def within(document)
          outer = current
          Thread.current[:assetmap_document] = document
          yield
        ensure
          Thread.current[:assetmap_document] = outer
        end
      end

      # What the stock helpers read: false for nothing, and nil until one has asked.
      attr_accessor :stock_version

      def initialize
        @versions = {}.compare_by_identity
        @tags = []
        @checks = []
      end

      def pin(version) = (@versions[version.build] ||= version)
      def on_close(&check) = @checks << check
      def close = @checks.each(&:call)

      # Tags that may share files with others. The drop-in helpers ask for finishing only where
      # their gems would have failed, so that other pages keep their bytes.
      def record(view, version, tags, finish:)
        @view = view
        @tags << tags
        return unless finish

        @finished_by = version
        Document.wanted = true
      end

      def finish(html, controller)
        version = @finished_by || version_for_cached_tags or return html
        page = version.manifest.under(prefix(controller)).whole_page(nonce(controller.try(:request), html))
        # As Rails wrote them, with whatever host it chose for each.
        @tags.each { |tags| tags.to_str.scan(/ (?:src|href)="(.*?)"/) { page.claim(CGI.unescapeHTML(_1.first)) } }
        drop_repeated_links(controller.try(:response)) if @tags.many?
        page.finish(html)
      end

      private

      # Every tag of a page can come from a fragment cache. An application that has asked for nothing
      # keeps its pages as they are.
      def version_for_cached_tags
        builds = RailsAdapter.builds
        return if builds.drop_in? || !(builds.named? || Document.wanted)

        version = builds.stock_version(nil)
        version if version.is_a?(Version) && version.entries?
      end

      # Rails adds a shared chunk for each call, and proxies limit a header's size.
      def drop_repeated_links(response)
        header = response.headers["Link"] if response && !response.committed?
        response.headers["Link"] = header.split(/,(?=\s*<)/).uniq.join(",") if header.is_a?(String)
      end

      # Asked for only where it is in use, since making one can touch the session.
      def nonce(request, html)
        return unless request&.content_security_policy_nonce_generator

        request.content_security_policy_nonce if html.include?("nonce=")
      end

      def prefix(controller)
        host = controller.config.asset_host
        return "" unless host || controller.config.relative_url_root
        return Document.prefix(@view) if @view

        # A callable host may fail where no asset needs it, as in a mail that has no request.
        host.respond_to?(:call) ? "" : Document.prefix(controller.view_context)
      end
    end

    # Finishes the HTML of controllers and mailers, in requests and outside them.
    module Finishing
      def render_to_body(*)
        Document.open do |document|
          body = super
          body.is_a?(String) && rendered_format&.symbol == :html ? document.finish(body, self) : body
        end
      end
      ruby2_keywords :render_to_body
    end
  end
end
