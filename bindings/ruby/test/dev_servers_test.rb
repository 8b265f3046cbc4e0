# frozen_string_literal: true

ENV["RAILS_ENV"] = "development"
require_relative "rails_helper"
require "puma"
require "puma/server"

# Stands for a bundler's dev server, and answers with what it was asked.
class Echo
  def initialize
    @server = Puma::Server.new(lambda { |env|
      asked = env.values_at("REQUEST_URI", "HTTP_ACCEPT").join(" ")
      env["HTTP_IF_NONE_MATCH"] ? [304, {}, []] : [200, { "content-type" => "text/javascript" }, [asked]]
    })
    @port = @server.add_tcp_listener("127.0.0.1", 0).addr[1]
    @server.run
  end

  attr_reader :port

  def stop = @server.stop(true)
end

VITE = Echo.new
WEBPACK = Echo.new
write("config/vite.json", development: { publicOutputDir: "vite-dev", host: "127.0.0.1", port: VITE.port,
                                         devServerConnectTimeout: 5 })
write("config/shakapacker.yml", "development: { dev_server: { host: 127.0.0.1, port: #{WEBPACK.port}, hmr: true } }")
%w[entrypoints/admin.ts entrypoints/admin.scss images/a.png].each { write("app/frontend/#{_1}", "") }
write("public/packs/form-1.js", "from an earlier build")
build(1)
boot_rails { |config| config.public_file_server.enabled = true }

# Development, with each gem's dev server and then without.
class DevServersTest < RailsTest
  def test_the_helpers_follow_the_dev_servers
    assert_vite_helpers
    assert_stock_helpers
    assert_proxies
    assert_equal "", view.stylesheet_pack_tag("form")

    [VITE, WEBPACK].each(&:stop)
    write("public/vite-dev/.vite/manifest.json", "entrypoints/admin.ts" => { file: "admin-1.js", isEntry: true })
    # As in the second for which it still counts as running.
    server = AssetMap.const_get(:RailsAdapter).builds.vite.dev_server
    server.stub(:running?, true) { assert_equal 502, get("/vite-dev/gone.js").status }
    sleep 1.1
    assert_equal ["/vite-dev/admin-1.js"], urls(render("<%= vite_client_tag %><%= vite_typescript_tag 'admin' %>"))
    assert_equal ["/packs/form-1.css"], urls(view.stylesheet_pack_tag("form"))
    assert_equal "from an earlier build", get("/packs/form-1.js").body
  end

  def assert_vite_helpers
    assert_equal '<script src="/vite-dev/@vite/client" crossorigin="anonymous" type="module"></script>',
                 view.vite_client_tag
    assert_equal '<script src="/vite-dev/entrypoints/admin.ts" crossorigin="" type="module"></script>',
                 view.vite_typescript_tag("admin")
    assert_equal ["/vite-dev/entrypoints/admin.scss"], urls(view.vite_stylesheet_tag("admin.scss"))
    assert_equal "/vite-dev/@fs#{ROOT}/lib/a.js", view.vite_asset_path("/lib/a.js")
    html = render("<%= vite_react_refresh_tag %>")
    assert html.start_with?(%(<script type="module" nonce="#{nonce}">))
    assert_includes html, "import RefreshRuntime from '/vite-dev/@react-refresh'\n"
  end

  def assert_stock_helpers
    scripts = "<%= javascript_include_tag 'admin' %>" * 2
    html = render("<%= stylesheet_link_tag 'admin' %>#{scripts}<%= image_tag 'a.png' %>")
    assert_equal %w[entrypoints/admin.scss @vite/client entrypoints/admin.ts images/a.png].map { "/vite-dev/#{_1}" },
                 urls(html)
    assert_equal "/images/other.png", view.image_path("other.png")
  end

  def assert_proxies
    get("/vite-dev/a%20b.scss?t=1", {}, "HTTP_ACCEPT" => "text/css")
    assert_equal "/vite-dev/a%20b.scss?t=1 text/css", last_response.body
    assert_equal "text/javascript", last_response.content_type
    assert_equal 304, get("/vite-dev/a.js", {}, "HTTP_IF_NONE_MATCH" => "x").status
    assert_equal "/packs/form-1.js */*", get("/packs/form-1.js").body
  end
end
