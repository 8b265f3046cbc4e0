# frozen_string_literal: true

# Ruby's rows. bench/run.py describes the arguments and the output.
require "rails"
require "action_controller/railtie"
require "assetmap"
require_relative "rails_sides"

FOLDER = Pathname(ARGV[0])
ROUNDS = Integer(ARGV[1])

def nanoseconds(operations)
  start = Process.clock_gettime(Process::CLOCK_PROCESS_CPUTIME_ID, :float_second)
  yield
  (Process.clock_gettime(Process::CLOCK_PROCESS_CPUTIME_ID, :float_second) - start) * 1e9 / operations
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

in_own_process do
  boot(FOLDER.join("no-build"))
  compare("rails-absent", 20, ->(view) { Array.new(20) { view.image_path("logo.svg") } })
end

if Gem::Specification.find_all_by_name("sprockets-rails").any?
  require_relative "beside_sprockets"
else
  warn "Skipped: the rows beside sprockets-rails, because it is not installed."
end
