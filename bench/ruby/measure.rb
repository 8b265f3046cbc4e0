# frozen_string_literal: true

# Ruby's rows. bench/run.py describes the arguments and the output.
require "rails"
require "action_controller/railtie"
require "sprockets/railtie"
require "assetmap"

FOLDER = Pathname(ARGV[0])
ROUNDS = Integer(ARGV[1])

def nanoseconds(operations)
  start = Process.clock_gettime(Process::CLOCK_MONOTONIC, :float_second)
  yield
  (Process.clock_gettime(Process::CLOCK_MONOTONIC, :float_second) - start) * 1e9 / operations
end

path = FOLDER.join("200/mix-manifest.json")
urls = JSON.parse(path.read)
names = urls.keys.map(&:dup)
assets = AssetMap::Resolver.new(path)
raise "the URLs differ" unless names.map { assets.url(_1) } == urls.values

ROUNDS.times do
  ours = nanoseconds(3000 * names.size) { 3000.times { names.each { |name| assets.url(name) } } }
  theirs = nanoseconds(3000 * names.size) { 3000.times { names.each { |name| urls[name] } } }
  puts "ruby-hash #{ours} #{theirs}"
end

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
end
Site.initialize!

# The same view with the stock helpers, which ours are prepended to.
module StockHelpers
  %i[javascript_include_tag path_to_asset].each do |name|
    stock = ActionView::Base.instance_method(name)
    stock = stock.super_method while stock.owner.name.start_with?("AssetMap")
    define_method(name, stock)
  end
  private define_method(:send_preload_links_header,
                        ActionView::Helpers::AssetTagHelper.instance_method(:send_preload_links_header))
end

# Each document has five tags, and its own request, response and view.
SOURCES = [0, 4, 9, 14, 19].map { "js/pages/page-#{_1}" }
CONTROLLERS = [nil, StockHelpers].map do |helpers|
  Class.new(ActionController::Base) { helper(helpers) if helpers }
end

def new_view(controller_class)
  controller = controller_class.new
  controller.request = ActionDispatch::Request.new(Rack::MockRequest.env_for("https://shop.example/"))
  controller.response = ActionDispatch::Response.new
  controller.view_context
end

def write_tags(view) = SOURCES.map { |source| view.javascript_include_tag(source) }

answers = CONTROLLERS.map { new_view(_1) }.map { |view| [write_tags(view), view.response.headers["Link"]] }
raise "the tags differ: #{answers}" unless answers.uniq.size == 1 && answers[0][1].include?("/assets/js/")

ROUNDS.times do
  times = CONTROLLERS.map do |controller_class|
    views = Array.new(500) { new_view(controller_class) }
    GC.start
    nanoseconds(views.size * SOURCES.size) { views.each { write_tags(_1) } }
  end
  puts "sprockets-rails #{times.join(" ")}"
end
