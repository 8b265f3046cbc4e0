# frozen_string_literal: true

require_relative "assetmap/arguments"
require_relative "assetmap/errors"
require_relative "assetmap/log"
require_relative "assetmap/results"
# From the load path, since RubyGems installs the compiled part in a folder of its own.
require "assetmap/assetmap"
require_relative "assetmap/lookups"
require_relative "assetmap/page"
require_relative "assetmap/resolver"

# Resolves front-end asset manifests from any bundler, and follows rebuilds and deploys.
module AssetMap
  private_constant :Arguments, :Check, :Log, :Lookups, :Manifest
end

require_relative "assetmap/railtie" if defined?(Rails::Railtie)
