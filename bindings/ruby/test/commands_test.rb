# frozen_string_literal: true

require_relative "helper"
require "open3"

# bin/rails, in an application whose settings each test chooses.
class CommandsTest < Minitest::Test
  def setup
    FileUtils.rm_rf(ROOT.children)
    write("Rakefile", "require_relative 'config/application'; Rails.application.load_tasks")
    write("config/environment.rb", "require_relative 'application'; Rails.application.initialize!")
    write("bin/rails", "APP_PATH = File.expand_path('../config/application', __dir__); require 'rails/commands'")
    write("public/index.html", "")
  end

  def rails(*arguments, before: "", settings: "", **environment)
    write("config/application.rb", <<~RUBY)
      require "rails"
      require "action_controller/railtie"
      #{before}
      require "assetmap"
      class Site < Rails::Application
        config.root = #{ROOT.to_s.inspect}
        config.eager_load = false
        config.secret_key_base = "test"
        config.logger = Logger.new(nil)
        #{settings}
      end
    RUBY
    variables = { "RAILS_ENV" => "production", **environment.transform_keys(&:to_s) }
    output, status = Open3.capture2e(variables, RbConfig.ruby, "bin/rails", *arguments, chdir: ROOT)
    [status.exitstatus, output]
  end

  def assert_outcome(status, pattern, outcome)
    assert_match(pattern, outcome.last)
    assert_equal status, outcome.first
  end

  def test_check_uses_the_applications_sources_and_entries
    write("build/manifest.json", "a.js" => "a-1.js", "b.js" => "https://cdn.example/b-1.js")
    settings = 'config.assetmap.manifest = { path: "build", base_url: "/static/" }'
    assert_outcome 1, %r{^absent: /static/a-1.js: .*\nnot fit to deploy}m, rails("assetmap:check", settings:)
    write("public/static/a-1.js", "")
    assert_outcome 0, /^ok: .*1 checked, 1 on other hosts/, rails("assetmap:check", settings:)
    assert_outcome 1, /^unusable-entry: app/,
                   rails("assetmap:check", settings: "#{settings}; config.assetmap.entries = { app: ['c.js'] }")
  end

  def test_check_fails_for_warnings_only_when_strict
    write("public/packs/manifest.json", "a.js" => "/packs/a-1.js", "b.js" => 5)
    write("public/packs/a-1.js", "")
    assert_outcome 0, /^warning: .*b\.js.*\nok/, rails("assetmap:check")
    assert_outcome 1, /^not fit/, rails("assetmap:check", STRICT: "1")
  end

  def test_check_wants_every_configured_build
    assert_outcome 1, /no manifest was found under/, rails("assetmap:check")
    write("config/shakapacker.yml", "production: { manifest_path: tmp/packs.json }")
    write("tmp/packs.json", "a.js" => "/packs/a-1.js")
    write("public/packs/a-1.js", "")
    write("config/vite.json", {})
    assert_outcome 1, %r{public/vite}, rails("assetmap:check")
    write("public/vite/.vite/manifest.json", "a.js" => { file: "a-2.js" })
    write("public/vite/a-2.js", "")
    assert_outcome 0, /^ok: .*packs.json.*\nok: .*vite/, rails("assetmap:check")
  end

  def test_a_broken_configuration_file_fails_only_its_own_helpers
    write("config/vite.json", "{")
    write("config/shakapacker.yml", "production: { integrity: true }")
    script = "h = ActionController::Base.helpers; puts h.image_path('a.png'); " \
             "%i[vite_asset_path asset_pack_path].each { h.send(_1, 'a') rescue puts $!.message }"
    assert_outcome 0, %r{^/images/a.png\n.*vite.json is unusable.*shakapacker.yml is unusable: integrity must}m,
                   rails("runner", script)
  end

  def test_a_named_manifest_that_is_missing_leaves_the_helpers_stock
    script = "puts ActionController::Base.helpers.image_path('a.png'), " \
             "AssetMap::Railtie.resolver.status.last_error.class"
    assert_outcome 0, %r{^/images/a.png\nAssetMap::ManifestNotFound$},
                   rails("runner", script, settings: 'config.assetmap.manifest = "public/dist"')
  end

  def test_a_pack_keeps_its_extension_before_the_stock_helpers_have_noticed_the_build
    write("new.json", entrypoints: { a: { js: ["/packs/a-1.mjs"] } })
    script = "h = ActionController::Base.helpers; h.image_path('a.png'); " \
             "Dir.mkdir('public/packs'); File.rename('new.json', 'public/packs/manifest.json'); " \
             "puts h.javascript_pack_tag('a')"
    assert_outcome 0, %r{src="/packs/a-1.mjs"},
                   rails("runner", script, settings: "config.assetmap.poll_interval_ms = 600_000")
  end

  def test_gems_that_are_still_loaded_keep_their_helpers
    before = "module Shakapacker; Helper = Module.new; end; module ViteRails; TagHelpers = Module.new; end"
    script = "p ActionController::Base.helpers.methods.grep(/pack_|vite_/)"
    assert_outcome 0, /^\[\]$/, rails("runner", script, before:)
  end
end
