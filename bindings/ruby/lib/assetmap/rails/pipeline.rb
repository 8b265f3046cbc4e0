# frozen_string_literal: true

module AssetMap
  module RailsAdapter
    # Where Rails finds a name without assetmap: in Sprockets, in Propshaft, or in public/.
    module Pipeline
      SETS = %i[app all].freeze

      class << self
        def loaded? = defined?(::Sprockets::Rails::Helper) || defined?(::Propshaft::Railtie)

        # Propshaft's `stylesheet_link_tag :app`.
        def set?(view, source) = SETS.include?(source) && propshaft?(view)

        # Sprockets' tag helpers have nothing to add to a URL but digests, and cost more than our lookup.
        # Nil unless they directly follow ours, so that no other gem's helper is passed over.
        def helper_past_sprockets(view, ours)
          return unless view.respond_to?(:asset_digest_path)

          following = ours.bind(view).super_method
          following.super_method if following.owner.name == "Sprockets::Rails::Helper"
        end

        # Whether the manifest's files, if it has any, are served for their name.
        def yields?(view, files)
          return false unless files

          settled = files.wins
          settled.nil? ? decide(view, files) : settled
        end

        # With no pipeline to raise, Rails would link to a file that is not there.
        def refuse_unknown(view, version, source, options)
          return if loaded? || (RailsAdapter.builds.drop_in? && !RailsAdapter.builds.named?)

          name = Version.file_name(source, options[:type], options[:extname])
          version.manifest.url(name) unless in_plain_rails?(view, name[/[^?#]*/], options[:type], [])
        end

        private

        def propshaft?(view) = view.respond_to?(:all_stylesheets_paths)

        # A manifest that the application named wins over the pipeline. One that was only found does not.
        def decide(view, files)
          return files.wins = true if RailsAdapter.builds.named? && files.certain?

          wins = !has?(view, files)
          # Where code does not reload, a pipeline's files do not change either.
          files.wins = wins if loaded? && ::Rails.application.config.cache_classes
          wins
        end

        def has?(view, files)
          name = files.name[/[^?#]*/]
          return in_sprockets?(view, name, files) if view.respond_to?(:asset_digest_path)
          return ::Rails.application.assets.resolver.resolve(name) if propshaft?(view)

          in_plain_rails?(view, name, files.type, files.assets)
        end

        def in_sprockets?(view, name, files)
          return true if view.asset_digest_path(name)

          path = view.public_compute_asset_path(name, type: files.type)
          view.unknown_asset_fallback && in_public?(path, files.assets)
        rescue ::Sprockets::Rails::Helper::AssetNotPrecompiled
          false
        end

        # An application can have a compute_asset_path of its own, which may raise for a name that it lacks.
        def in_plain_rails?(view, name, type, assets)
          path = view.public_compute_asset_path(name, type:)
          view.compute_asset_path(name, type:) != path || in_public?(path, assets)
        rescue StandardError
          false
        end

        # Mix's URL for a file in public/ is that same file, with a version.
        def in_public?(path, assets)
          return false if assets.any? { |asset| asset.url[%r{\A(?:[^/]*//[^/]*)?([^?#]*)}, 1] == path }

          File.file?(File.join(::Rails.public_path, Rack::Utils.unescape_path(path)))
        end
      end
    end
  end
end
