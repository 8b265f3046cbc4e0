# frozen_string_literal: true

require_relative "helper"
require "assetmap"

# tests/corpus and the table of calls: see tests/calls/README.md.
class CallsTest < Minitest::Test
  %w[corpus table].each do |calls|
    define_method("test_every_call_of_the_#{calls}") do
      script = CHECKOUT.join("tests/calls/script.py").to_s
      lines = IO.popen(["python3", script, calls], encoding: "UTF-8") { |pipe| pipe.readlines(chomp: true) }
      assert_operator lines.size, :>, 50
      capture_io { lines.each { |line| check(line) } }
    end
  end

  def check(line)
    operation, expected, *arguments = line.split("\t", -1).map { |field| field.gsub(/%\h\h/) { _1[1..].hex.chr } }
    actual = answer(operation, arguments)
    return assert_equal(expected, actual, line) unless expected.start_with?("~")

    assert actual.start_with?(*expected[1..].split("|")), line
  end

  def answer(operation, arguments)
    result = call(operation.start_with?("page.") ? @page : @resolver, operation.delete_prefix("page."), arguments)
    if result.is_a?(AssetMap::Asset)
      describe_asset(result)
    else
      [result.nil? ? "(none)" : result].join("\n")
    end
  rescue AssetMap::Error => e
    "!#{e.class.name.delete_prefix("AssetMap::")}: #{e.message}"
  end

  def call(target, method, arguments)
    first = arguments.first unless arguments.first == ""
    case method
    when "open" then "".tap { @resolver = AssetMap::Resolver.new(first, **JSON.parse(arguments[1])) }
    when "open_sources"
      "".tap { @resolver = AssetMap::Resolver.new(arguments.each_slice(2).map { %i[path base_url].zip(_1).to_h }) }
    when "page" then "".tap { @page = target.page(nonce: first, asset_host: arguments[1], whole: arguments.size > 2) }
    when "update", "reload", "require" then target.public_send(method, *arguments).to_s
    when "inferred" then target.entry(first).inferred?
    when "link_header" then target.link_header(max_bytes: Integer(first))
    when "status" then target.status.then { "#{_1.generation} #{_1.format} #{_1.reload} #{_1.warnings.size}" }
    when "entry"
      entry = target.entry(first)
      %w[script style preload].flat_map { |role| entry["#{role}s"].map { "#{role} #{describe_asset(_1)}" } }
    when /_tag/
      flags, names = arguments.partition { _1.start_with?("+", "-", "=") }
      attributes = flags.to_h { _1.start_with?("=") ? _1[1..].split("=", 2) : [_1[1..], _1.start_with?("+")] }
      target.public_send(method, *names, **attributes)
    else target.public_send(method, *arguments)
    end
  end

  def describe_asset(asset) = [asset.url, asset.integrity, ("module" if asset.module?)].compact.join(" ")
end
