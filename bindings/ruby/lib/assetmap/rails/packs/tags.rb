# frozen_string_literal: true

require_relative "early_hints"
require_relative "reader"

module AssetMap
  module RailsAdapter
    module Packs
      # One call of javascript_pack_tag or stylesheet_pack_tag.
      class Tags
        def initialize(view, early_hints, options)
          @view = view
          @packs = Reader.new(view)
          @early_hints = early_hints
          @options = options.symbolize_keys
        end

        def scripts(queue, names, timing)
          is_repeat = queue.written?(:javascript)
          queued = queue.take_scripts(names, timing)
          with_hints(queued.values.flatten.uniq, :javascript, finish: is_repeat) do
            files = by_timing(queued)
            groups = [write(files[:async], async: true), write(files[:defer], defer: true), write(files[:blocking])]
            # Shakapacker has line breaks only around the deferred scripts.
            @view.safe_join(groups.reject(&:empty?), files[:defer].empty? ? "" : "\n")
          end
        end

        def styles(queue, names)
          queued = queue.take_styles
          with_hints(queued | names, :stylesheet, finish: false) do
            @packs.required(names, :stylesheet)
            write(@packs.optional(names | queued, :stylesheet))
          end
        end

        private

        def with_hints(names, type, finish:, &block)
          hints = EarlyHints.new(@view, @packs)
          hints.send_for_tag(names, type, @early_hints)
          tags = hints.instead_of_rails(&block)
          Document.current&.record(@view, @packs.version, tags, finish: finish || !@packs.config.exist?)
          tags
        end

        # A shared chunk goes with the scripts that need it soonest.
        def by_timing(queued)
          blocking, async, defer = queued.values_at(:blocking, :async, :defer).map { @packs.required(_1, :javascript) }
          { blocking:, async: async.without([blocking]), defer: defer.without([blocking, async]) }
        end

        def write(files, **timing)
          writer = TagWriter.new(@view, @packs.version, files.type, @options.merge(timing), @packs.config.digest_origin)
          writer.write(files) { |urls, options| @view.public_send(TagWriter::HELPERS[files.type], *urls, **options) }
        end
      end
    end
  end
end
