# frozen_string_literal: true

module AssetMap
  # The base of assetmap's errors.
  class Error < StandardError
    attr_reader :path, :line, :column, :suggestions

    def initialize(message = nil, place = [], suggestions = [])
      super(message)
      @path, @line, @column = place
      @suggestions = suggestions
    end
  end

  # The manifest has no asset of that name.
  class AssetNotFound < Error; end

  # The manifest has no entry of that name, or cannot tell which files it needs.
  class EntryNotFound < Error; end

  # There is no manifest to read.
  class ManifestNotFound < Error; end

  # The file is unreadable, or is not a usable manifest.
  class InvalidManifest < Error; end

  # The build is still compiling, has failed or is incomplete.
  class BuildNotReady < Error; end

  # An option or a tag attribute is unusable.
  class InvalidOption < Error; end
end
