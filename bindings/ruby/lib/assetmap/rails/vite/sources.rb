# frozen_string_literal: true

require_relative "../version"

module AssetMap
  module RailsAdapter
    module Vite
      # What the stock helpers read while vite_ruby's dev server runs: the source files themselves.
      class Sources < Version
        # In place of a build, with the one setting that names need.
        Folder = Struct.new(:entrypoints) { def declares?(_name) = false }

        def initialize(config)
          @config = config
          super(Folder.new(config.entrypoints), Resolver.new(dev_server: config.dev_server.origin).send(:manifest))
        end

        def usable = (self if @config.serving?)
        def guessed?(_name) = false

        # Files come and go with no new version.
        def remember(_kind, _key) = yield

        private

        def find_asset(key)
          path = key[/[^?#\0]*/]
          Asset.new(@config.served_url(key), nil, !style?(path)) if File.file?(File.join(@config.sources, path))
        end

        def find_entry(key)
          asset = find_asset(key) or return
          return Entry.new([], [asset], [], false) if style?(key)

          Entry.new([Asset.new(@config.client_url("@vite/client"), nil, true), asset], [], [], false)
        end

        def style?(path) = STYLE_SOURCES.include?(File.extname(path).delete_prefix("."))
      end
    end
  end
end
