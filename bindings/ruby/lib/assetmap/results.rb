# frozen_string_literal: true

module AssetMap
  # One file, with its final URL.
  Asset = Struct.new(:url, :integrity, :module) { alias_method :module?, :module }

  # The files that one entry point needs, in load order.
  Entry = Struct.new(:scripts, :styles, :preloads, :inferred) { alias_method :inferred?, :inferred }

  # A resolver's state at one moment.
  Status = Struct.new(:generation, :format, :sources, :loaded_at, :last_error, :warnings, :reload, :dev_server)
end
