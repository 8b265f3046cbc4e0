# frozen_string_literal: true

require_relative "helper"
require "open3"

# Follows the manual in a new application, from the gem's file to a page.
class ManualTest < Minitest::Test
  _, UNPACK, GEMFILE, TEMPLATE, _, SETTINGS, CHECK =
    CHECKOUT.join("docs/rails.md").read.gsub("/path/to/dist", "dist").scan(/^```\w+\n(.*?)^```/m).flatten

  # Without the paths through which the other tests find the gem.
  def shell(script)
    variables = { "RUBYLIB" => nil, "RAILS_ENV" => "production", "BUNDLE_USER_HOME" => ROOT.join("home").to_s }
    output, errors, status = Open3.capture3(variables, "sh", "-ec", script, chdir: ROOT.join("site"))
    assert_predicate status, :success?, output + errors
    output
  end

  # As a release does, with the library that is being tested.
  def package
    stage = ROOT.join("gem")
    library = stage.join("bindings/ruby/lib/assetmap", RUBY_VERSION[/\d+\.\d+/])
    [library, ROOT.join("site/dist")].each(&:mkpath)
    FileUtils.cp_r(CHECKOUT.join("bindings/ruby/lib"), stage.join("bindings/ruby"))
    FileUtils.cp(%w[assetmap.gemspec Cargo.toml].map { CHECKOUT.join(_1) }, stage)
    FileUtils.cp($LOAD_PATH.resolve_feature_path("assetmap/assetmap").last, library.join("assetmap.so"))
    write("gem/THIRD-PARTY.txt", "")
    shell("ruby #{CHECKOUT}/release/binary_gem.rb #{stage} \"$PWD/dist\"")
  end

  def application(settings = "")
    write("site/config/application.rb", <<~RUBY)
      require "bundler/setup"
      require "rails"
      require "action_controller/railtie"
      Bundler.require
      class Site < Rails::Application
        config.eager_load = false
        config.secret_key_base = "test"
        config.logger = Logger.new(nil)
        #{settings}
      end
    RUBY
  end

  def setup
    skip "the prebuilt gem is for x86-64 Linux" unless RUBY_PLATFORM.match?(/\Ax86_64-linux(-gnu)?\z/)
    FileUtils.rm_rf(ROOT.children)
    package
    write("site/config.ru", "")
    write("site/Rakefile", "require_relative 'config/application'; Rails.application.load_tasks")
    write("site/config/environment.rb", "require_relative 'application'; Rails.application.initialize!")
    write("site/bin/rails", "#!/usr/bin/env ruby\nrequire 'bundler/setup'\n" \
                            "APP_PATH = File.expand_path('config/application'); require 'rails/commands'").chmod(0o755)
    write("site/Gemfile", "gem 'railties', require: false\n#{GEMFILE}")
    write("site/app/views/home.html.erb", TEMPLATE)
  end

  def page = urls(shell("bin/rails runner 'puts ActionController::Base.render(template: \"home\")'"))

  def test_the_gem_installs_without_bundler
    install = CHECKOUT.join("docs/ruby.md").read[/^```sh\n(.*?)^```/m, 1]
    output = shell("export GEM_HOME=#{ROOT}/gems\n#{install}ruby -r assetmap -e 'p AssetMap::Resolver'")
    assert_equal "AssetMap::Resolver\n", output.lines.last
  end

  def test_the_steps_give_the_bundlers_urls
    shell("#{UNPACK}bundle install --local")
    application
    build(1, "site/public/packs/manifest.json")
    assert_equal %w[application-1.css runtime-1.js application-1.js logo-1.svg].map { "/packs/#{_1}" }, page

    application(SETTINGS)
    files = %w[application.css js/vendor.js js/app.js logo.svg].to_h { [_1, _1.sub(".", "-2.")] }
    write("site/public/dist/manifest.json", files)
    assert_equal files.values.map { "/dist/#{_1}" }, page

    files.each_value { write("site/public/dist/#{_1}", "") }
    assert_match(/^ok: .*4 checked/, shell(CHECK))
  end
end
