# frozen_string_literal: true

# The rows beside sprockets-rails, for measure.rb.
require "sprockets/railtie"

SOURCES = [0, 4, 9, 14, 19].map { "js/pages/page-#{_1}" }
OPTIONS = { "data-turbo-track": "reload", defer: true }.freeze
TAGS = ->(view) { SOURCES.map { view.javascript_include_tag(_1) } }
PATHS = ->(view) { (SOURCES * 4).map { view.javascript_path(_1) } }

in_own_process do
  boot(FOLDER) do |config|
    config.assets.compile = false
    config.assetmap.manifest = "public/assets"
    config.assetmap.entries = { app: SOURCES.first(3).map { "#{_1}.js" } }
  end
  compare("sprockets-rails", 5, TAGS)
  compare("sprockets-rails-defer", 5, ->(view) { SOURCES.map { view.javascript_include_tag(_1, **OPTIONS) } })
  compare("sprockets-rails-entry", 1, ->(view) { view.javascript_include_tag("app", **OPTIONS) },
          ->(view) { view.javascript_include_tag(*SOURCES.first(3), **OPTIONS) })
  compare("sprockets-rails-path", 20, PATHS)
  AssetMap::Railtie.resolver.update('{"other.js": "/other-1.js"}')
  compare("sprockets-rails-passed", 5, TAGS)
end

# The pipeline's own folder is never taken unasked, so assetmap has no manifest here.
in_own_process do
  boot(FOLDER) { |config| config.assets.compile = false }
  compare("sprockets-rails-absent", 20, PATHS)
end
