# frozen_string_literal: true

require_relative "module_tags"

module AssetMap
  module RailsAdapter
    # One call of a tag helper. It decides each file's options, and yields to have Rails write the tags.
    class TagWriter
      HELPERS = { javascript: :javascript_include_tag, stylesheet: :stylesheet_link_tag }.freeze

      # With a digest_origin, each file that has a digest gets it and that crossorigin, unasked.
      def initialize(view, version, type, options, digest_origin = nil)
        @view = view
        @version = version
        @type = type
        @options = options
        @digest_origin = digest_origin
      end

      # Takes pairs of a source and its files. A source with no files is yielded as it is.
      def write_each(found, &)
        tags = found.size == 1 ? write(found[0][1], &) : write_several(found, &)
        Document.current&.record(@view, @version, tags, finish: true) if found.any? { |_, files| files&.entry? }
        tags
      end

      def write(files, &)
        return "".html_safe if files.empty?
        return yield(files.sources, @options) if same_options_for_all?(files)

        tags = files.assets.zip(files.sources).map { |asset, source| yield([source], options_for(asset, source)) }
        join(files.modules? ? before_modules(files) + tags : tags)
      end

      private

      def write_several(found, &)
        written = []
        tags = found.uniq.map do |source, files|
          next yield([source], @options) unless files

          fresh = files.without(written)
          written << files
          write(fresh, &)
        end
        join(tags)
      end

      def join(tags) = tags.compact_blank.join("\n").html_safe

      def same_options_for_all?(files)
        !(files.modules? || @version.vite? || @digest_origin || @options.key?(:integrity) || @options.key?(:extname))
      end

      def before_modules(files)
        modules = ModuleTags.new(@view, @version, @options)
        modules.mend_link_header(files.sources)
        [modules.nonce_meta, modules.import_map, *files.preloads.map { modules.preload(_1, digest(_1)) }]
      end

      def options_for(asset, source)
        options = @options.except(:extname).merge(integrity: digest(asset))
        options.delete(:integrity) unless options[:integrity]
        options[:crossorigin] = @digest_origin if digest_unasked?(asset)
        options[:type] ||= "module" if @type == :javascript && asset.module?
        remote_vite_style?(source) ? { crossorigin: "anonymous", **options } : options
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
      def secure_request?
        request = @view.try(:request)
        request && (request.ssl? || request.local?)
      end

      # Vite's loader asks for it again with CORS, which a copy that was cached without cannot answer.
      def remote_vite_style?(source)
        return false unless @type == :stylesheet && @version.vite? && !@version.manifest.dev_server?

        Files::FULL_URL.match?(@view.path_to_asset(source, @options.slice(:host, :protocol)))
      end
    end
  end
end
