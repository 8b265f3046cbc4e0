# frozen_string_literal: true

module AssetMap
  module RailsAdapter
    module Packs
      # One manifest version, by Shakapacker's rules for names.
      class Reader
        attr_reader :version, :config

        def initialize(view)
          @config = RailsAdapter.builds.packs.checked
          @version = Document.pin(view, RailsAdapter.builds.packs_build.current)
        end

        def url(name) = Files.source(version.manifest.url(name))

        def image_url(name)
          in_static = "static/#{name.to_s.delete_prefix("static/")}"
          url(version.manifest.get(in_static) && !version.guessed?(in_static) ? in_static : name)
        end

        # Unlike the stock helpers, these expand inferred entries too.
        def required(names, type)
          names.each { |name| refuse_empty(name, type) } if config.exist?
          files(names, type)
        end

        def optional(names, type) = files(names.select { |name| known?(name) }, type)

        private

        def entry(name)
          version.memo.remember([:pack, name]) do
            version.manifest.stated_entry(name) || version.manifest.entry(Files.entry_name(name))
          end
        end

        def files(names, type)
          version.memo.remember([:packs, type, *names]) { Files.of_entries(nil, type, names.map { entry(_1) }) }
        end

        def known?(name)
          entry(name)
        rescue EntryNotFound
          false
        end

        def refuse_empty(name, type)
          return unless files([name], type).empty? && !version.answers_any?

          raise EntryNotFound, "the pack #{name.to_s.inspect} has no #{type}. Take it out of #{type}_pack_tag"
        end
      end
    end
  end
end
