# frozen_string_literal: true

require_relative "files"

module AssetMap
  module RailsAdapter
    # One manifest version, by the names that Rails' templates use. It remembers only what the
    # manifest says, never what a request's settings make of it.
    class Version
      STOCK = Object.new.extend(ActionView::Helpers::AssetUrlHelper)
      NOT_A_NAME = %r{\A(?:/|\s*\z)|#{ActionView::Helpers::AssetUrlHelper::URI_REGEXP}}
      # What may stand behind a name in vite_ruby's entrypoints folder.
      SCRIPT_SOURCES = %w[js ts jsx tsx mjs mts].freeze
      STYLE_SOURCES = %w[css scss sass less styl stylus pcss postcss].freeze
      # Templates can ask for endless different names.
      MOST_REMEMBERED = 10_000
      NONE = {}.freeze

      attr_reader :build, :manifest, :generation

      def self.file_name(source, type, extname)
        path, mark, tail = source.partition(/[?#]/)
        "#{path}#{STOCK.compute_asset_extname(path, type:, extname:)}#{mark}#{tail}"
      end

      def initialize(build, manifest)
        @build = build
        @manifest = manifest
        @generation = manifest.generation
        @answers_any = manifest.dev_server? || manifest.format == "stub"
        @empty = !@answers_any && manifest.names.empty? && manifest.entry_names.empty?
        @vite = %w[vite symfony-vite].include?(manifest.format)
        @tables = {}
      end

      def empty? = @empty
      def vite? = @vite
      # A dev server or a stub answers any name, also those that only a pipeline can serve.
      def answers_any? = @answers_any

      def entries?
        remember(:facts, :entries) do
          manifest.entry_names.any? { |name| build.declares?(name) || manifest.stated_entry(name) }
        end
      end

      # For a URL helper. Nil for a name that the manifest lacks, and false for what is not a name.
      def file(source, type, extname)
        known = (@tables[type] if extname.nil?) || NONE
        known.fetch(source) { look_up(type, source, type, extname) { |name| find_file(name, type) } }
      end

      # For a tag helper. An inferred entry is a guess, so a stock helper never expands one.
      def files(source, type, extname)
        kind = type == :javascript ? :scripts : :styles
        known = (@tables[kind] if extname.nil?) || NONE
        known.fetch(source) { look_up(kind, source, type, extname) { |name| find_files(source, name, type) } }
      end

      def guessed?(name)
        return false unless @answers_any

        listed = remember(:facts, :listed) { (manifest.names + manifest.entry_names).to_set }
        [name, "/#{name}", name.sub(/\.(js|css)\z/, "")].none? { listed.include?(_1) }
      end

      # Never false, which may be the answer for a data: URL of any size.
      def remember(kind, key)
        table = (@tables[kind] ||= {})
        table.fetch(key) do
          table.clear if table.size >= MOST_REMEMBERED
          yield.tap { |found| table[key] = found unless found == false }
        end
      end

      private

      def look_up(kind, source, type, extname)
        remember(kind, extname.nil? ? source : [source, extname]) do
          next false if NOT_A_NAME.match?(source)

          name = Version.file_name(source, type, extname)
          yield(name)&.tap { |files| files.guessed = guessed?(name) }
        rescue EncodingError
          false # No manifest has a name that is not text.
        end
      end

      # As named, or in the folder that Rails has for its type: image_tag "a.svg" finds images/a.svg.
      def find_file(name, type)
        asset = find_asset(name) || find_asset(STOCK.public_compute_asset_path(name, type:)) ||
                (find_asset("#{build.entrypoints}/#{name}") if vite?)
        Files.new(name, type, [asset]) if asset
      end

      def find_files(source, name, type)
        entries = stated_entries(source, name, type)
        return find_file(name, type) if entries.empty?

        files = Files.of_entries(name, type, entries)
        (find_file(name, type) if files.empty? && !guessed?(name)) || files
      end

      def stated_entries(source, name, type)
        key = [source, source.sub(/\.(js|css)\z/, ""), name].find { |each| find_entry(each) }
        own = find_entry(key) if key
        vite? && !build.declares?(key) ? with_entrypoints(own, source, type) : [own].compact
      end

      # In vite_ruby's folder, a script and a stylesheet of one name are one entry.
      def with_entrypoints(own, source, type)
        exact = own || entrypoint([source]) unless File.extname(source).empty?
        return [exact] if exact

        script = entrypoint(SCRIPT_SOURCES.map { "#{source}.#{_1}" })
        style = entrypoint(STYLE_SOURCES.map { "#{source}.#{_1}" }) if type == :stylesheet
        [script, own, style].compact
      end

      def entrypoint(names)
        keys = names.map { |name| "#{build.entrypoints}/#{name}" }
        keys.lazy.filter_map { |key| find_entry(key) unless guessed?(key) }.first
      end

      def find_asset(key) = manifest.asset(key)
      def find_entry(key) = manifest.stated_entry(key)
    end
  end
end
