# frozen_string_literal: true

require_relative "queue"
require_relative "tags"

module AssetMap
  module RailsAdapter
    module Packs
      # The helpers that templates written for Shakapacker call.
      module Helpers
        def asset_pack_path(name, **options) = path_to_asset(Reader.new(self).url(name), options)
        def asset_pack_url(name, **options) = url_to_asset(Reader.new(self).url(name), options)
        def image_pack_path(name, **options) = path_to_asset(Reader.new(self).image_url(name), options)
        def image_pack_url(name, **options) = url_to_asset(Reader.new(self).image_url(name), options)
        def favicon_pack_tag(name, **options) = favicon_link_tag(Reader.new(self).image_url(name), options)
        def preload_pack_asset(name, **options) = preload_link_tag(Reader.new(self).url(name), options)

        def image_pack_tag(name, **options)
          packs = Reader.new(self)
          image_tag(packs.image_url(name), Files.with_srcset(options) { packs.image_url(_1) })
        end

        def append_javascript_pack_tag(*names, defer: true, async: false)
          assetmap_pack_queue.add_scripts(names, Queue.timing(defer, async), first: false)
        end

        def prepend_javascript_pack_tag(*names, defer: true, async: false)
          assetmap_pack_queue.add_scripts(names, Queue.timing(defer, async), first: true)
        end

        def append_stylesheet_pack_tag(*names) = assetmap_pack_queue.add_styles(names)

        def send_pack_early_hints(packs)
          EarlyHints.new(self, Reader.new(self)).send_for_packs(packs) if RailsAdapter.builds.packs.early_hints.present?
          nil
        end

        def javascript_pack_tag(*names, defer: true, async: false, early_hints: nil, **options)
          Tags.new(self, early_hints, options).scripts(assetmap_pack_queue, names, Queue.timing(defer, async))
        end

        def stylesheet_pack_tag(*names, early_hints: nil, **options)
          return "".html_safe if RailsAdapter.builds.packs.inlining_css?

          Tags.new(self, early_hints, options).styles(assetmap_pack_queue, names)
        end

        private

        def assetmap_pack_queue = (@assetmap_pack_queue ||= Queue.new)
      end
    end
  end
end
