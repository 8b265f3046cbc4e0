# frozen_string_literal: true

module AssetMap
  module RailsAdapter
    module Vite
      # One manifest version by vite_rails' rules for names, or with none, the dev server.
      class Reader
        # URLs, in the order of their tags.
        Bundle = Struct.new(:scripts, :preloads, :styles)

        attr_reader :version

        # One of Vite's own scripts, or nil unless the dev server runs.
        def self.client_url(key)
          config = RailsAdapter.builds.vite.checked
          config.client_url(key) if config.serving?
        end

        def initialize(view)
          @config = RailsAdapter.builds.vite.checked
          @version = Document.pin(view, RailsAdapter.builds.vite_build.current) unless @config.serving?
        end

        def url(name, type = nil)
          key = key(name, type)
          version ? Files.source(version.manifest.url(key)) : @config.served_url(key)
        end

        def bundle(names, type)
          return Bundle.new(names.map { |name| url(name, type) }, [], []) unless version

          version.memo.remember([:vite_bundle, type, *names]) do
            version.manifest.format == "vite" ? vite_bundle(names, type) : other_bundle(names)
          end
        end

        private

        def key(name, type)
          return virtual_key(name.to_s) if type == :virtual

          key = @config.key(name, type, served: version.nil?)
          # Only vite_ruby has a folder of entry points.
          version.nil? || version.vite? ? key : key.delete_prefix("#{@config.entrypoints}/")
        end

        def virtual_key(part) = version&.manifest&.names&.find { |key| key.include?(part) } || part

        # vite_rails puts an entry's own styles before those of its imports, and Vite after.
        def vite_bundle(names, type)
          scripts = names.map { |name| url(name, type) }
          all = of_entries(names.map { |name| key(name, type) })
          listed = (scripts + all.preloads).flat_map { |url| listed_styles.fetch(url, []) }.uniq
          styles = listed.filter_map { |file| all.styles.find { _1.end_with?("/#{file}") } }
          Bundle.new(scripts, all.preloads, styles)
        end

        def other_bundle(names) = of_entries(names.map { |name| name.to_s.sub(/\.[jt]sx?\z/, "") })

        def of_entries(names)
          entries = names.map { |name| version.manifest.entry(name) }
          Bundle.new(*Bundle.members.map { |list| entries.flat_map(&list).map(&:url).uniq })
        end

        # Each chunk's own stylesheets, by the chunk's URL.
        def listed_styles
          version.memo.remember(:vite_styles) do
            documents = version.manifest.raw_json.map { JSON.parse(_1, max_nesting: false) }.grep(Hash)
            chunks = documents.flat_map(&:to_a).select { |_, chunk| chunk.is_a?(Hash) && chunk["css"] }
            chunks.to_h { |key, chunk| [version.manifest.get(key), Array(chunk["css"]).grep(String)] }
          end
        end
      end
    end
  end
end
