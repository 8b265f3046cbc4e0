# frozen_string_literal: true

# The rows beside sprockets-rails, for measure.rb.
require "sprockets/railtie"

SOURCES = [0, 4, 9, 14, 19].map { "js/pages/page-#{_1}" }

# Configured as in production, where Sprockets reads its precompiled manifest.
class Site < Rails::Application
  config.load_defaults 6.1
  config.root = FOLDER
  config.eager_load = true
  config.cache_classes = true
  config.secret_key_base = "bench"
  config.logger = Logger.new(nil)
  config.assets.compile = false
  config.assetmap.manifest = "public/assets"
  config.assetmap.entries = { app: SOURCES.first(3).map { "#{_1}.js" } }
end
Site.initialize!

# The same view with the stock helpers, which ours are prepended to.
module StockHelpers
  %i[javascript_include_tag path_to_asset send_preload_links_header].each do |name|
    stock = ActionView::Base.instance_method(name)
    stock = stock.super_method while stock.owner.name.start_with?("AssetMap")
    define_method(name, stock)
  end
end

CONTROLLERS = [nil, StockHelpers].map do |helpers|
  Class.new(ActionController::Base) { helper(helpers) if helpers }
end

# Each document has its own request, response and view.
def new_view(controller_class)
  controller = controller_class.new
  controller.request = ActionDispatch::Request.new(Rack::MockRequest.env_for("https://shop.example/"))
  controller.response = ActionDispatch::Response.new
  controller.view_context
end

def compare(row, calls_per_view, ours, theirs = ours)
  sides = CONTROLLERS.zip([ours, theirs])
  answers = sides.map { |klass, write| new_view(klass).then { [write.call(_1), _1.response.headers["Link"].presence] } }
  raise "the tags differ: #{answers}" unless answers.uniq.size == 1 && answers.to_s.include?("/assets/js/")

  ROUNDS.times do
    times = sides.map do |klass, write|
      views = Array.new(500) { new_view(klass) }
      GC.start
      nanoseconds(views.size * calls_per_view) { views.each(&write) }
    end
    puts "#{row} #{times.join(" ")}"
  end
end

compare("sprockets-rails", 5, ->(view) { SOURCES.map { view.javascript_include_tag(_1) } })
options = { "data-turbo-track": "reload", defer: true }
compare("sprockets-rails-defer", 5, ->(view) { SOURCES.map { view.javascript_include_tag(_1, **options) } })
compare("sprockets-rails-entry", 1, ->(view) { view.javascript_include_tag("app", **options) },
        ->(view) { view.javascript_include_tag(*SOURCES.first(3), **options) })

# A helper that looks nothing up: it only has Rails add to the Link header, and makes a SafeBuffer.
link = "</assets/#{SOURCES[0]}.js>; rel=preload; as=script; nopush"
ROUNDS.times do
  views = CONTROLLERS.map { |klass| Array.new(500) { new_view(klass) } }
  GC.start
  floor = nanoseconds(2500) do
    views[0].each { |view| SOURCES.each { view.send(:send_preload_links_header, [link]) && _1.html_safe } }
  end
  stock = nanoseconds(2500) { views[1].each { |view| SOURCES.each { view.javascript_include_tag(_1) } } }
  puts "rails-floor #{floor} #{stock}"
end
