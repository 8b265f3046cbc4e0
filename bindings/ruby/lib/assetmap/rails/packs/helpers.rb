# frozen_string_literal: true

require_relative "early_hints"
require_relative "queue"
require_relative "reader"

module AssetMap
  module RailsAdapter
    module Packs
      # The helpers that templates written for Shakapacker call.
      module Helpers
        def asset_pack_path(name, **options) = path_to_asset(assetmap_packs.url(name), options)
        def asset_pack_url(name, **options) = url_to_asset(assetmap_packs.url(name), options)
        def image_pack_path(name, **options) = path_to_asset(assetmap_packs.image_url(name), options)
        def image_pack_url(name, **options) = url_to_asset(assetmap_packs.image_url(name), options)
        def favicon_pack_tag(name, **options) = favicon_link_tag(assetmap_packs.image_url(name), options)
        def preload_pack_asset(name, **options) = preload_link_tag(assetmap_packs.url(name), options)

        def image_pack_tag(name, **options)
          packs = assetmap_packs
          image_tag(packs.image_url(name), Files.with_srcset(options) { |each| packs.image_url(each) })
        end

        def append_javascript_pack_tag(*names, defer: true, async: false)
          assetmap_pack_queue.add_scripts(names, Queue.timing(defer, async), first: false)
        end

        def prepend_javascript_pack_tag(*names, defer: true, async: false)
          assetmap_pack_queue.add_scripts(names, Queue.timing(defer, async), first: true)
        end

        def append_stylesheet_pack_tag(*names) = assetmap_pack_queue.add_styles(names)

        def send_pack_early_hints(packs)
          EarlyHints.new(self, assetmap_packs).send_for_packs(packs) if RailsAdapter.builds.packs.early_hints.present?
          nil
        end

        def javascript_pack_tag(*names, defer: true, async: false, early_hints: nil, **options)
          packs = assetmap_packs
          is_repeat = assetmap_pack_queue.written?(:javascript)
          queued = assetmap_pack_queue.take_scripts(names, Queue.timing(defer, async))
          assetmap_hinted(packs, queued.values.flatten.uniq, :javascript, early_hints, finish: is_repeat) do
            assetmap_timed_scripts(packs, queued, options)
          end
        end

        def stylesheet_pack_tag(*names, early_hints: nil, **options)
          return "".html_safe if RailsAdapter.builds.packs.inlining_css?

          packs = assetmap_packs
          queued = assetmap_pack_queue.take_styles
          assetmap_hinted(packs, queued | names, :stylesheet, early_hints, finish: false) do
            packs.required(names, :stylesheet)
            assetmap_pack_tags(packs, :stylesheet, packs.optional(names | queued, :stylesheet), options)
          end
        end

        private

        def assetmap_pack_queue = (@assetmap_pack_queue ||= Queue.new)

        def assetmap_packs
          builds = RailsAdapter.builds
          config = builds.packs.checked
          Reader.new(Document.pin(self, builds.packs_build.current), config)
        end

        def assetmap_hinted(packs, names, type, choice, finish:, &block)
          hints = EarlyHints.new(self, packs)
          hints.send_for_tag(names, type, choice)
          tags = hints.instead_of_rails(&block)
          Document.current&.record(self, packs.version, tags, finish: finish || !packs.config.present?)
          tags
        end

        # A shared chunk goes with the scripts that need it soonest.
        def assetmap_timed_scripts(packs, queued, options)
          taken = []
          files = %i[blocking async defer].index_with do |timing|
            packs.required(queued[timing], :javascript).without(taken).tap { taken << _1 unless _1.empty? }
          end
          groups = queued.keys.map do |timing|
            flag = timing == :blocking ? {} : { timing => true }
            assetmap_pack_tags(packs, :javascript, files[timing], options.merge(flag))
          end
          safe_join(groups.reject(&:empty?), files[:defer].empty? ? "" : "\n")
        end

        def assetmap_pack_tags(packs, type, files, options)
          helper = type == :javascript ? :javascript_include_tag : :stylesheet_link_tag
          writer = TagWriter.new(self, packs.version, type, options.symbolize_keys, packs.config.digest_origin)
          writer.write(files) { |urls, each| public_send(helper, *urls, **each) }
        end
      end
    end
  end
end
