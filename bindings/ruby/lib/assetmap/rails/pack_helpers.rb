# frozen_string_literal: true

module AssetMap
  module RailsAdapter
    # The helpers that templates written for Webpacker or Shakapacker call. Unlike the stock
    # helpers, they also expand inferred entries.
    module PackHelpers
      def append_javascript_pack_tag(*names, defer: true, async: false)
        assetmap_pack_document.queued[assetmap_timing(defer, async)].concat(names)
        nil
      end

      def append_stylesheet_pack_tag(*names)
        assetmap_pack_document.queued[:stylesheet].concat(names)
        nil
      end

      def javascript_pack_tag(*names, defer: true, async: false, **options)
        document = assetmap_pack_document
        document.queued[assetmap_timing(defer, async)].concat(names)
        # A shared chunk goes with the scripts that need it soonest.
        blocking, asynchronous, deferred = %i[blocking async defer].map do |timing|
          flag = timing == :blocking ? {} : { timing => true }
          assetmap_packs(document, :javascript, document.queued.delete(timing) || [], options.merge(flag))
        end
        [*asynchronous, *deferred, *blocking].join("\n").html_safe
      end

      def stylesheet_pack_tag(*names, **options)
        document = assetmap_pack_document
        names.concat(document.queued.delete(:stylesheet) || [])
        assetmap_packs(document, :stylesheet, names, options).join("\n").html_safe
      end

      private

      def assetmap_timing(defer, async)
        return :async if async

        defer ? :defer : :blocking
      end

      def assetmap_pack_document
        assetmap_document or raise ManifestNotFound, "no manifest was found for the packs. Run the front-end build"
      end

      def assetmap_packs(document, type, names, options)
        names.filter_map do |name|
          tags = assetmap_cached(document, [:pack, type], name, options) do
            entry = document.manifest.entry(name.to_s.sub(/\.(js|css)\z/, ""))
            assetmap_entry_tags(type, entry, options.stringify_keys)
          end
          assetmap_replay(document, tags)
        end
      end
    end
  end
end
