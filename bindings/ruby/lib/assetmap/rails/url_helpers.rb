# frozen_string_literal: true

module AssetMap
  module RailsAdapter
    # asset_path, and through it image_tag and every other helper that takes an asset's name.
    #
    # Not compute_asset_path, Rails' usual hook: after it, a CDN URL would get the asset host too,
    # and Mix's ?id= a second question mark. Rails leaves a full or root-relative URL alone, and
    # still applies relative_url_root and the host.
    module UrlHelpers
      def asset_path(source, options = {}) = super(*assetmap_path_arguments(source, options))
      def path_to_asset(source, options = {}) = super(*assetmap_path_arguments(source, options))

      private

      def assetmap_path_arguments(source, options)
        return [source, options] unless assetmap_logical?(source, options[:skip_pipeline])

        asset = assetmap_asset(source.to_s, options) || assetmap_miss(source.to_s, options)
        asset ? [asset.url, options.merge(extname: false)] : [source, options]
      end

      # Whether Rails would look the source up, instead of using it as it is.
      def assetmap_logical?(source, skip_pipeline)
        name = source.to_s
        !(skip_pipeline || name.blank? || name.start_with?("/") ||
          ActionView::Helpers::AssetUrlHelper::URI_REGEXP.match?(name))
      end

      # As named, or in the folder that Rails has for its type: image_tag "a.svg" finds images/a.svg.
      def assetmap_asset(source, options)
        manifest = assetmap_document&.manifest or return
        name = assetmap_file_name(source, options)
        return if assetmap_left_to_pipeline?(source, name)

        manifest.asset(name) || manifest.asset(public_compute_asset_path(name, options))
      end

      def assetmap_file_name(source, options)
        path, mark, tail = source.partition(/[?#]/)
        "#{path}#{compute_asset_extname(path, options)}#{mark}#{tail}"
      end

      # Nil, so that the pipeline gets its turn. Without one, the manifest's own error.
      def assetmap_miss(source, options)
        assetmap_document.manifest.url(assetmap_file_name(source, options)) unless Source.pipeline?
      end

      # A dev server answers any name, also those that only the pipeline can serve.
      def assetmap_left_to_pipeline?(source, name)
        manifest = assetmap_document.manifest
        return false unless manifest.dev_server?

        listed = manifest.names + manifest.entry_names
        !listed.intersect?([source, name, "/#{name}"]) && assetmap_in_pipeline?(name)
      end

      def assetmap_in_pipeline?(name)
        return resolve_asset_path(name) if respond_to?(:resolve_asset_path)

        Source.pipeline? && compute_asset_path(name)
      rescue StandardError
        false
      end
    end
  end
end
