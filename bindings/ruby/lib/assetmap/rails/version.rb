# frozen_string_literal: true

require_relative "memo"
require_relative "names"

module AssetMap
  module RailsAdapter
    # One manifest version, and what has been worked out from it. Nothing here depends on a request.
    class Version
      attr_reader :build, :manifest, :generation, :names, :memo

      def initialize(build, manifest)
        @build = build
        @manifest = manifest
        @generation = manifest.generation
        @answers_any = manifest.dev_server? || manifest.format == "stub"
        @empty = !@answers_any && manifest.names.empty? && manifest.entry_names.empty?
        @vite = %w[vite symfony-vite].include?(manifest.format)
        @names = Names.new(self)
        @memo = Memo.new
      end

      def empty? = @empty
      def vite? = @vite

      # A dev server or a stub answers any name, also those that only a pipeline can serve.
      def answers_any? = @answers_any

      def stated_entries?
        memo.remember(:stated_entries) do
          manifest.entry_names.any? { |name| build.declares?(name) || manifest.stated_entry(name) }
        end
      end

      # Whether the name is answered only because any would be.
      def guessed?(name)
        return false unless answers_any?

        listed = memo.remember(:listed) { (manifest.names + manifest.entry_names).to_set }
        [name, "/#{name}", Files.entry_name(name)].none? { listed.include?(_1) }
      end
    end
  end
end
