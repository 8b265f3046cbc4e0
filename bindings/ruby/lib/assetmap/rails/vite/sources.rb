# frozen_string_literal: true

require_relative "../build"

module AssetMap
  module RailsAdapter
    module Vite
      # What the stock helpers read while vite_ruby's dev server runs: the source files themselves.
      class Sources < Names
        def initialize(config)
          @config = config
          super(Build.new([], { dev_server: config.dev_server.origin }, config.entrypoints).current)
        end

        private

        def guessed?(_name) = false

        # Files come and go with no new version.
        def keep(_memo, _key, files) = files

        def asset(key)
          path = key[/[^?#\0]*/]
          Asset.new(@config.served_url(key), nil, !style?(path)) if File.file?(File.join(@config.sources, path))
        end

        def entry(key)
          found = asset(key) or return
          return Entry.new([], [found], [], false) if style?(key)

          Entry.new([Asset.new(@config.client_url("@vite/client"), nil, true), found], [], [], false)
        end

        def style?(path) = STYLE_SOURCES.include?(File.extname(path).delete_prefix("."))
      end
    end
  end
end
