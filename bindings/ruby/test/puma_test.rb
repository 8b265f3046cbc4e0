# frozen_string_literal: true

require_relative "helper"
require "net/http"

# Rails under a real puma that preloads the application and then forks.
class PumaTest < Minitest::Test
  APPLICATION = <<~'RUBY'
    require "rails"
    require "action_controller/railtie"
    require "assetmap"

    class Site < Rails::Application
      config.root = __dir__
      config.eager_load = true
      config.secret_key_base = "test"
      config.logger = Logger.new(nil)
      config.assetmap.reload = ENV.fetch("MODE")
      routes.append { root to: "pages#show" }
    end

    class PagesController < ActionController::Base
      def show
        sleep 0.02 # Keeps this worker busy, so that the other gets requests too.
        render inline: "#{Process.pid} #{AssetMap::Railtie.resolver.status.reload} <%= javascript_include_tag 'form' %>"
      end
    end

    run Site.initialize!
  RUBY

  %w[poll watch].each do |mode|
    define_method("test_every_worker_follows_a_rebuild_in_#{mode}") do
      build(1)
      serve(mode) do |port|
        [1, 2, 3].each do |number|
          build(number)
          await_both_workers(port, [mode, "/packs/runtime-#{number}.js", "/packs/form-#{number}.js"])
        end
      end
    end
  end

  def serve(mode)
    command = %W[puma --preload --workers 2 --threads 2:2 --bind tcp://127.0.0.1:0 #{write("config.ru", APPLICATION)}]
    IO.popen({ "MODE" => mode, "RAILS_ENV" => "production" }, command, chdir: ROOT) do |server|
      yield server.each_line.lazy.filter_map { _1[/Listening on .*:(\d+)/, 1] }.first
    ensure
      Process.kill(:TERM, server.pid)
      server.read
    end
  end

  def await_both_workers(port, expected)
    answers = {}
    500.times do
      Array.new(6) { Thread.new { Net::HTTP.new("127.0.0.1", port, nil).get("/").body } }.map(&:value).each do |body|
        worker, mode = body.split
        answers[worker] = [mode, *urls(body)]
      end
      break if answers.values == [expected] * 2
    end
    assert_equal [expected] * 2, answers.values
  end
end
