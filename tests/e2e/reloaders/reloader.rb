# frozen_string_literal: true

require "assetmap"

$stdout.sync = true
assets = AssetMap::Resolver.new(ARGV.first)
$stdin.each_line do
  assets.reload
  puts "#{assets.url("a.js")} #{assets.page.script_tags("a")}"
end
