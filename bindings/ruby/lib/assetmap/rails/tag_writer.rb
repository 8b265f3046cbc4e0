# frozen_string_literal: true

require_relative "module_tags"

module AssetMap
  module RailsAdapter
    # One call of a tag helper. It decides each file's options, and yields to have Rails write the tags.
    class TagWriter
      # With a digest_origin, each file that has a digest gets it and that crossorigin, unasked.
      def initialize(view, version, type, options, digest_origin = nil)
        @digest_origin = digest_origin
        @view = view
        @version = version
        @type = type
        @options = options
      end

      # A source with no files is yielded as it is.
      def write_each(sources, found, &)
        tags = found.size == 1 ? write(found.first, &) : write_several(sources, found, &)
        Document.current&.record(@view, @version, tags, finish: true) if found.any? { |files| files&.entry? }
        tags
      end

      def write(files, &)
        return "".html_safe if files.empty?
        return yield(files.sources, @options) if plain?(files)

        tags = files.assets.zip(files.sources).map { |asset, source| yield([source], options_for(asset, files)) }
        return join(tags) unless files.modules?

        modules = ModuleTags.new(@view, @version, @options)
        modules.mend_link_header(files.sources)
        join([modules.nonce_meta, modules.import_map, *preloads(modules, files), *tags])
      end

      private

      def write_several(sources, found, &)
        written = []
        tags = sources.zip(found).uniq.map do |source, files|
          files ? write(files.without(written), &).tap { written << files } : yield([source], @options)
        end
        join(tags)
      end

      def plain?(files)
        !(files.modules? || @version.vite? || @digest_origin || @options.key?(:integrity) || @options.key?(:extname))
      end

      def join(tags) = tags.compact.reject(&:empty?).join("\n").html_safe

      def preloads(modules, files)
        files.preloads.to_a.map { |asset| modules.preload(asset, digest(asset)) }
      end

      def options_for(asset, files)
        options = @options.except(:extname).merge(integrity: digest(asset))
        options.delete(:integrity) unless options[:integrity]
        options[:crossorigin] = @digest_origin if digest_unasked?(asset)
        options[:type] ||= "module" if files.modules? && asset.module?
        remote_vite_style?(asset) ? { crossorigin: "anonymous", **options } : options
      end

      def digest(asset)
        return asset.integrity if digest_unasked?(asset)

        case (given = @options[:integrity])
        when String then given
        when true then asset.integrity if secure_request?
        end
      end

      def digest_unasked?(asset) = @digest_origin && asset.integrity

      # Sprockets and Propshaft too write a digest only where browsers honour it.
      def secure_request? = @view.try(:request)&.then { |request| request.ssl? || request.local? }

      # Vite's loader asks for it again with CORS, which a copy that was cached without cannot answer.
      def remote_vite_style?(asset)
        return false unless @type == :stylesheet && @version.vite?

        url = @view.path_to_asset(Files.source(asset.url), @options.slice(:host, :protocol))
        ActionView::Helpers::AssetUrlHelper::URI_REGEXP.match?(url) && !@version.manifest.dev_server?
      end
    end
  end
end
