# frozen_string_literal: true

require_relative "files"
require_relative "memo"
require_relative "pipeline"

module AssetMap
  module RailsAdapter
    # What the names that are given to the stock helpers stand for, in one version.
    class Names
      STOCK = Object.new.extend(ActionView::Helpers::AssetUrlHelper)
      NOT_A_NAME = %r{\A(?:/|\s*\z)|#{Files::FULL_URL}}
      # What may stand behind a name in vite_ruby's entrypoints folder.
      SCRIPT_SOURCES = %w[js ts jsx tsx mjs mts].freeze
      STYLE_SOURCES = %w[css scss sass less styl stylus pcss postcss].freeze

      attr_reader :version

      def initialize(version)
        @version = version
        @for_urls = Hash.new { |memos, type| memos[type] = Memo.new }
        @for_tags = { javascript: Memo.new, stylesheet: Memo.new }
      end

      # The file that a URL helper gives, or nil to leave the name to the pipeline.
      def for_url(view, source, options)
        type = options[:type]
        extname = options[:extname]
        found = @for_urls[type].fetch(extname.nil? ? source : [source, extname]) do |key|
          name = file_name(source, type, extname) or return nil
          keep(@for_urls[type], key, file(name, type))
        end
        found if found && served?(view, found)
      end

      # The same for a tag helper, which also expands entries. Not inferred ones, which are a guess.
      def for_tag(view, source, type, extname)
        found = @for_tags[type].fetch(extname.nil? ? source : [source, extname]) do |key|
          name = file_name(source, type, extname) or return nil
          keep(@for_tags[type], key, entry_or_file(source, name, type))
        end
        found if found && served?(view, found)
      end

      # With no pipeline to raise, Rails would link to a file that is not there.
      def refuse_unknown(view, source, options)
        name = file_name(source, options[:type], options[:extname]) or return
        version.manifest.url(name) unless Pipeline.has?(view, Files.new(name, options[:type], []))
      end

      private

      # A manifest that the application named wins over the pipeline. One that was only found does not.
      def served?(view, files)
        return files.wins unless files.wins.nil?
        return files.wins = true if RailsAdapter.builds.named? && !files.empty? && !guessed?(files.name)

        wins = !Pipeline.has?(view, files)
        files.wins = wins if Pipeline.settled?
        wins
      end

      # With the extension that Rails would add. Nil for a path, a URL, and bytes that are not text.
      def file_name(source, type, extname)
        return if NOT_A_NAME.match?(source)

        path, mark, tail = source.encode(Encoding::UTF_8).partition(/[?#]/)
        "#{path}#{STOCK.compute_asset_extname(path, type:, extname:)}#{mark}#{tail}"
      rescue EncodingError
        nil
      end

      def keep(memo, key, files) = memo.keep(key, files)
      def guessed?(name) = version.guessed?(name)
      def asset(key) = version.manifest.asset(key)
      def entry(key) = version.manifest.stated_entry(key)
      def in_entrypoints(name) = "#{version.build.entrypoints}/#{name}"

      # As named, or in the folder that Rails has for its type: image_tag "a.svg" finds images/a.svg.
      def file(name, type)
        found = asset(name) || asset(STOCK.public_compute_asset_path(name, type:))
        found ||= asset(in_entrypoints(name)) if version.vite?
        Files.new(name, type, [found]) if found
      end

      def entry_or_file(source, name, type)
        entries = entries(source, name, type)
        return file(name, type) if entries.empty?

        files = Files.of_entries(name, type, entries)
        return files unless files.empty? && !guessed?(name)

        # An entry that has no styles can share its name with a stylesheet.
        file(name, type) || files
      end

      def entries(source, name, type)
        key = [source, Files.entry_name(source), name].find { entry(_1) }
        own = entry(key) if key
        return [own].compact if !version.vite? || version.build.declares?(key)

        with_entrypoints(own, source, type)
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
        key = names.map { in_entrypoints(_1) }.find { !guessed?(_1) && entry(_1) }
        entry(key) if key
      end
    end
  end
end
