# frozen_string_literal: true

require_relative "helper"
require "assetmap"
require "logger"

# The binding, with no Rails loaded.
class ResolverTest < Minitest::Test
  def setup
    @path = build(1)
    @assets = AssetMap::Resolver.new(@path, poll_interval_ms: 0)
  end

  def test_names_and_options_may_be_symbols_or_pathnames
    assets = AssetMap::Resolver.new([@path.dirname], reload: :off, entries: { site: [:"application.js"] })
    names = [:"images/logo.svg", Pathname("images/logo.svg"), "images/logo.svg".encode("UTF-16LE")]
    assert_equal ["/packs/logo-1.svg"] * 3, names.map { assets.url(_1) }
    assert_equal ["/packs/application-1.js"], assets.entry(:site).scripts.map(&:url)
    assert_raises(AssetMap::BuildNotReady) { AssetMap::Resolver.new(@path, verify_root: ROOT) }
  end

  def test_symbols_are_keywords_and_strings_are_exact
    assert_equal '<link rel="stylesheet" href="/packs/form-1.css" data-a-b="1" data_c media="print">',
                 @assets.style_tags(:form, data_a_b: 1, "data_c" => true, media: :print, id: nil)
  end

  def test_urls_are_frozen_and_cached_for_one_generation
    url = @assets.url("images/logo.svg")
    assert_equal [true, Encoding::UTF_8], [url.frozen?, url.encoding]
    assert_same url, @assets.get(:"images/logo.svg")
    build(2)
    assert_equal ["/packs/logo-2.svg", 2], [@assets.url("images/logo.svg"), @assets.generation]
  end

  def test_the_cache_is_bounded
    50_000.times { @assets.url("images/logo.svg?#{_1}") }
    GC.start
    assert_operator ObjectSpace.each_object(String).count { _1.start_with?("/packs/logo-1.svg?") }, :<, 5000
  end

  def test_results_survive_gc_stress_and_compaction
    names = Array.new(200) { "images/logo.svg?#{_1}" }
    names.each { @assets.url(_1) }
    GC.verify_compaction_references(double_heap: true, toward: :empty)
    begin
      GC.stress = true
      results = [@assets.url("images/logo.svg"), @assets.entry("form").scripts.last.url, @assets.status.sources,
                 @assets.page(nonce: "n").script_tags("form", id: "x").lines.size, @assets.names.size]
    ensure
      GC.stress = false
    end
    GC.compact
    assert_equal ["/packs/logo-1.svg", "/packs/form-1.js", [@path.to_s], 2, 2], results
    assert_equal Array.new(200) { "/packs/logo-1.svg?#{_1}" }, names.map { @assets.url(_1) }
  end

  def test_errors_carry_their_details
    assert_equal ["images/logo.svg"], assert_raises(AssetMap::AssetNotFound) { @assets.url("logo.svg") }.suggestions
    path = write("bad.json", "{\n\"a\"")
    error = assert_raises(AssetMap::InvalidManifest) { AssetMap::Resolver.new(path) }
    assert_equal [path.to_s, 2, 3], [error.path, error.line, error.column]
  end

  def test_bad_arguments_raise
    assert_raises(TypeError) { @assets.url(nil) }
    assert_raises(TypeError) { @assets.script_tags(1) }
    assert_raises(TypeError) { AssetMap::Page.new }
    assert_raises(TypeError) { @assets.dup }
    assert_raises(EncodingError) { @assets.url("\xFF") }
    assert_raises(AssetMap::InvalidOption) { @assets.script_tags("form", id: []) }
    [{ nope: 1 }, { base_url: Object.new }, { base_url: "\xFF" }].each do |options|
      assert_raises(AssetMap::InvalidOption) { AssetMap::Resolver.new(@path, **options) }
    end
  end

  def test_a_failure_reaches_the_status_and_the_logger_once
    AssetMap.logger = Logger.new(log = StringIO.new)
    @path.write("{")
    assert_equal ["/packs/logo-1.svg"] * 2, Array.new(2) { @assets.url("images/logo.svg") }
    assert_kind_of AssetMap::InvalidManifest, @assets.status.last_error
    assert_operator @assets.status.loaded_at, :<=, Time.now
    assert_equal 1, log.string.scan(/ERROR.*cut short/).size
  ensure
    AssetMap.logger = nil
  end

  def test_the_signatures_list_every_public_method
    signatures = CHECKOUT.join("bindings/ruby/sig/assetmap.rbs").read
    shared = signatures[/interface _Lookups.*?end/m]
    [AssetMap::Resolver, AssetMap::Page].each do |klass|
      declared = (shared + signatures[/class #{klass.name.split("::").last}\n.*?^  end/m]).scan(/def (\w+):/).flatten
      assert_equal declared.sort, (klass.public_instance_methods - Object.public_instance_methods).map(&:to_s).sort
    end
  end

  def test_the_manuals_snippet_runs
    snippet = CHECKOUT.join("docs/ruby.md").read[/```ruby\n(require "assetmap".*?)```/m, 1]
    output = IO.popen(["ruby", "-e", snippet], chdir: CHECKOUT, &:read)
    assert_equal snippet.scan(/# => (.*)/).flatten, output.lines(chomp: true)
  end
end
