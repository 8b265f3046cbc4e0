# frozen_string_literal: true

require_relative "assetmap/arguments"
require_relative "assetmap/errors"
require_relative "assetmap/log"
require_relative "assetmap/results"
# The binary gem has one for each version of Ruby. RubyGems compiles the source gem's into the load path.
prebuilt = "#{__dir__}/assetmap/#{RUBY_VERSION[/\d+\.\d+/]}/assetmap.so"
require File.exist?(prebuilt) ? prebuilt : "assetmap/assetmap"
require_relative "assetmap/lookups"
require_relative "assetmap/page"
require_relative "assetmap/resolver"

# Resolves front-end asset manifests from any bundler, and follows rebuilds and deploys.
module AssetMap
  private_constant :Arguments, :Check, :Log, :Lookups, :Manifest
end

require_relative "assetmap/railtie" if defined?(Rails::Railtie)
