# frozen_string_literal: true

module AssetMap
  module RailsAdapter
    # Where Rails finds a name without assetmap: in Sprockets, in Propshaft, or in public/.
    module Pipeline
      class << self
        def loaded? = defined?(::Sprockets::Rails::Helper) || defined?(::Propshaft::Railtie)

        # Propshaft's `stylesheet_link_tag :app`.
        def set?(view, source) = %i[app all].include?(source) && propshaft?(view)

        # Sprockets' tag helpers have nothing to add to a URL but digests, and cost more than our lookup.
        # Nil unless they directly follow ours, so that no other gem's helper is passed over.
        def helper_past_sprockets(view, ours)
          return unless sprockets?(view)

          following = ours.bind(view).super_method
          following.super_method if following.owner.name == "Sprockets::Rails::Helper"
        end

        # Where code does not reload, a pipeline's files do not change either.
        def settled? = loaded? && ::Rails.application.config.cache_classes

        # Whether it has another file of that name.
        def has?(view, files)
          name = files.name[/[^?#]*/]
          return in_sprockets?(view, name, files) if sprockets?(view)
          return ::Rails.application.assets.resolver.resolve(name) if propshaft?(view)

          in_plain_rails?(view, name, files)
        end

        private

        def sprockets?(view) = view.respond_to?(:asset_digest_path)
        def propshaft?(view) = view.respond_to?(:all_stylesheets_paths)

        def in_sprockets?(view, name, files)
          return true if view.asset_digest_path(name)

          path = view.public_compute_asset_path(name, type: files.type)
          view.unknown_asset_fallback && in_public?(path, files.assets)
        rescue ::Sprockets::Rails::Helper::AssetNotPrecompiled
          false
        end

        # An application can have a compute_asset_path of its own, which may raise for a name that it lacks.
        def in_plain_rails?(view, name, files)
          path = view.public_compute_asset_path(name, type: files.type)
          view.compute_asset_path(name, type: files.type) != path || in_public?(path, files.assets)
        rescue StandardError
          false
        end

        # Mix's URL for a file in public/ is that same file, with a version.
        def in_public?(path, assets)
          return false if assets.any? { |asset| path_of(asset.url) == path }

          File.file?(File.join(::Rails.public_path, Rack::Utils.unescape_path(path)))
        end

        def path_of(url) = url[%r{\A(?:[^/]*//[^/]*)?([^?#]*)}, 1]
      end
    end
  end
end
