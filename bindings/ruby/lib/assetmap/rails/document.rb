# frozen_string_literal: true

module AssetMap
  module RailsAdapter
    # One outermost render: the manifest versions that it uses, and the tags that it was given.
    class Document
      class << self
        def current = Thread.current[:assetmap_document]

        # A mail or a render_to_string inside a view is part of that view's document.
        def open
          return yield(current) if current

          document = new
          result = within(document) { yield(document) }
          document.close
          result
        end

        def without_manifest(&) = within(new(stock_names: false), &)

        # What the stock helpers read, or nil or false for nothing.
        def stock_names(view)
          document = Thread.current[:assetmap_document] or return RailsAdapter.builds.stock_names(view)
          names = document.stock_names
          names.nil? ? document.stock_names = RailsAdapter.builds.stock_names(view) || false : names
        end

        # The version of a build that the view's document began with.
        def pin(view, version)
          document = current || of_stream(view)
          document ? document.pin(version) : version
        end

        private

        # A stream is rendered after render_to_body has returned. Its components share its view's flow.
        def of_stream(view)
          flow = view.try(:view_flow)
          flow.instance_exec { @assetmap_document ||= Document.new } if flow.is_a?(ActionView::StreamingFlow)
        end

        def within(document)
          outer = current
          Thread.current[:assetmap_document] = document
          yield
        ensure
          Thread.current[:assetmap_document] = outer
        end
      end

      # The last view that wrote tags, all their text, and the version that asked for finishing.
      attr_reader :view, :tags, :finished_by
      # Nil until a stock helper has asked, and false if there was no manifest then.
      attr_accessor :stock_names

      def initialize(stock_names: nil)
        @stock_names = stock_names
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
        RailsAdapter.builds.has_finished = true
      end
    end
  end
end
