defmodule AssetMap.Phoenix.StaticTest do
  use Site
  import Phoenix.VerifiedRoutes, only: [static_url: 2]

  @app "/assets/app-aaaa0001.js?vsn=d"
  @cdn [scheme: "https", host: "cdn.example", port: 443]

  defp script(name), do: List.last(urls(script_tags(Endpoint, name)))

  test "static paths resolve through the manifest, and others through Phoenix" do
    start(cache_static_manifest: digest(["robots.txt"], 1))
    assert Endpoint.static_path("/assets/app.js") == "/assets/app.js"
    build(1)
    assert Endpoint.static_lookup("/assets/app.js") == {@app, "sha512-AAAA"}
    assert Endpoint.static_integrity("/assets/app.js") == "sha512-AAAA"
    assert Endpoint.static_path("/assets/i.svg#a") == "/assets/i-aaaa0001.svg?vsn=d#a"
    assert Endpoint.static_path("/assets/i.svg?b=1#a") == "/assets/i-aaaa0001.svg?vsn=d&b=1#a"

    for path <- ["/robots.txt", "/unknown.png", "/", "/a/b/c.js?d=/e", <<"/", 255>>] do
      assert Endpoint.static_lookup(path) == StockEndpoint.static_lookup(path)
      assert Endpoint.static_path(path) == StockEndpoint.static_path(path)
    end

    for bad <- ["assets/app.js", "//assets/app.js", "/assets\\app.js"] do
      assert_raise ArgumentError, fn -> Endpoint.static_path(bad) end
    end
  end

  test "endless paths take bounded memory, and a request keeps its own answers" do
    build(1)
    start()

    with_document(Endpoint, fn ->
      for number <- 0..10_000, do: Endpoint.static_path("/assets/app.js?#{number}")
      assert :ets.info(AssetMap.Named.context!(MyApp.Assets).cache, :size) <= 10_000

      build(2)
      newer = Task.async(fn -> Endpoint.static_path("/assets/app.js") end)
      assert Task.await(newer) == "/assets/app-aaaa0002.js?vsn=d"
      assert Endpoint.static_path("/assets/app.js") == @app
    end)
  end

  test "every url and static_url gives the prefix that Phoenix gives" do
    for url <- [[host: "site.example"], [host: "site.example", path: "/shop"]],
        static <- [nil, [path: "/static"], @cdn, @cdn ++ [path: "/v"]],
        built_with <- [:nothing, :prefix, :asset_host, :full_url] do
      settings = [url: url, static_url: static]
      start(settings)
      prefix = String.trim_trailing(StockEndpoint.static_path("/"), "/")
      whole = StockEndpoint.static_url() <> prefix
      in_tags = if static[:host], do: whole, else: prefix

      build(1, %{prefix: prefix, full_url: whole}[built_with] || "")
      start(settings, if(built_with == :asset_host, do: [asset_host: in_tags], else: []))

      assert {Endpoint.static_path("/assets/app.js"), static_url(Endpoint, "/assets/app.js")} ==
               {prefix <> @app, whole <> @app}

      assert Endpoint.static_url() == StockEndpoint.static_url()
      assert static_url(Endpoint, "/other.png") == whole <> "/other.png"
      assert script("app") == if(built_with == :full_url, do: whole, else: in_tags) <> @app
    end
  end

  test "a prefix that is also the build's folder is still added" do
    build(1)
    start(static_url: [path: "/assets"])
    assert Endpoint.static_path("/assets/app.js") == "/assets" <> @app
  end

  test "a host that only the build or the resolver names comes once" do
    for {prefix, options, url} <- [
          {"", [asset_host: "https://cdn.example"], "https://cdn.example" <> @app},
          {"https://cdn.example", [], "https://cdn.example/assets/app-aaaa0001.js"},
          {"", [dev_server: "http://127.0.0.1:8080"],
           "http://127.0.0.1:8080/assets/app-aaaa0001.js"}
        ] do
      build(1, prefix)
      write("priv/static/images/logo.png", "")
      start([url: [host: "site.example", path: "/shop"]], options)
      assert Endpoint.static_path("/assets/app.js") == url
      assert {static_url(Endpoint, "/assets/app.js"), script("app")} == {url, url}
      assert Endpoint.static_url() == "http://site.example"
      assert Endpoint.static_path("/images/logo.png") == "/shop/images/logo.png"

      assert static_url(Endpoint, "/images/logo.png") ==
               "http://site.example/shop/images/logo.png"
    end
  end

  test "vsn goes only on versioned files that are not ES modules, in paths and tags alike" do
    write("priv/static/manifest.json", """
    {"assets/main.js": "/assets/main.bundle.js", "a.mjs": "/a-57995b36.mjs", "b.js": "/out/b.js",
     "c.js": "/c.js?id=1", "d.js": "https://other.example/d-57995b36.js", "e.js": "/57995b36.e.js",
     "f.js": "/f.js?vsn=7", "g.js": "/g.js?lang=en"}
    """)

    names = ~w(/assets/main.js /a.mjs /b.js /c.js /d.js /e.js /f.js /g.js)

    expected = ~w(/assets/main.bundle.js /a-57995b36.mjs /out/b.js /c.js?vsn=d&id=1
      https://other.example/d-57995b36.js /57995b36.e.js?vsn=d /f.js?vsn=7 /g.js?lang=en)

    start()
    assert Enum.map(names, &Endpoint.static_path/1) == expected
    assert Enum.map(names, &String.replace(script(&1), "&amp;", "&")) == expected

    start(cache_manifest_skip_vsn: true)
    assert {Endpoint.static_path("/c.js"), script("e.js")} == {"/c.js?id=1", "/57995b36.e.js"}
  end

  test "a path under the statics finds a name that starts below them" do
    write("priv/static/manifest.json", """
    {"app.js": "/assets/js/app-57995b36.js", "css/a.css": "/assets/css/a-57995b36.css"}
    """)

    start(url: [path: "/shop"])

    assert Endpoint.static_path("/assets/js/app.js#a") ==
             "/shop/assets/js/app-57995b36.js?vsn=d#a"

    assert Endpoint.static_path("/assets/css/a.css") == "/shop/assets/css/a-57995b36.css?vsn=d"

    for other <- ~w(/assets/app.js /images/js/app.js /assets/js/vendor/app.js) do
      assert Endpoint.static_path(other) == "/shop" <> other
    end
  end

  test "a digest manifest that a folder search found counts only if Phoenix uses it" do
    manifest = digest(["assets/app.js"], 1)
    digested = "/" <> digested("assets/app.js", 1) <> "?vsn=d"

    start([], source: file("priv/static"))
    assert Endpoint.static_lookup("/assets/app.js") == {"/assets/app.js", nil}

    assert script_tags(Endpoint, "assets/app.js") ==
             {:safe, ~s(<script src="/assets/app.js"></script>)}

    assert Endpoint.config(:cache_static_manifest_latest) == nil

    for {settings, source} <- [{[cache_static_manifest: manifest], "priv/static"}, {[], manifest}] do
      start(settings, source: file(source))

      assert {Endpoint.static_path("/assets/app.js"), script("assets/app.js")} ==
               {digested, digested}
    end
  end

  test "a digest manifest does not hide the bundler's from a folder search" do
    build(1)
    start([], source: file("priv/static"))
    assert Endpoint.static_path("/assets/app.js") == @app
    manifest = digest(["assets/app-aaaa0001.js", "robots.txt"], 1)
    build(2)
    assert Endpoint.static_path("/assets/app.js") == "/assets/app-aaaa0002.js?vsn=d"
    assert Endpoint.static_path("/robots.txt") == "/robots.txt"
    write("priv/static/manifest.json", "{")
    assert script("app") == "/assets/app-aaaa0002.js?vsn=d"

    build(1)
    start([cache_static_manifest: manifest], source: %{path: file("priv/static")})
    assert Endpoint.static_path("/assets/app.js") == @app
    assert Endpoint.static_path("/robots.txt") == StockEndpoint.static_path("/robots.txt")

    write("priv/static/manifest.json", ~s({"name": "App", "start_url": "/", "icons": []}))
    start([code_reloader: true], source: file("priv/static"))
    assert Endpoint.static_path("/assets/app.js") == "/assets/app.js"
    build(1)
    assert Endpoint.static_path("/assets/app.js") == @app
  end

  test "config_change switches the digest manifest and the prefix" do
    first = digest(["assets/app.js", "gone.css"], 1)
    second = digest(["assets/app.js"], 2, "priv/next.json")

    for source <- ["priv/static", first] do
      start([cache_static_manifest: first], source: file(source))
      assert Endpoint.static_path("/gone.css") == "/" <> digested("gone.css", 1) <> "?vsn=d"
      settings = [otp_app: :my_app, cache_static_manifest: second, url: [path: "/shop"]]

      for endpoint <- [Endpoint, StockEndpoint],
          do: endpoint.config_change([{endpoint, settings}], [])

      expected = "/shop/" <> digested("assets/app.js", 2) <> "?vsn=d"

      assert {Endpoint.static_path("/assets/app.js"), script("assets/app.js")} ==
               {expected, expected}

      assert Endpoint.static_lookup("/assets/app.js") ==
               StockEndpoint.static_lookup("/assets/app.js")

      assert Endpoint.static_path("/gone.css") == "/shop/gone.css"
    end
  end

  test "under the code reloader a new build is seen at once" do
    for {reloads?, number} <- [{true, 2}, {false, 1}] do
      build(1)
      start([code_reloader: reloads?], poll_interval_ms: 60_000)
      assert Endpoint.static_path("/assets/app.js") == @app
      build(2)
      assert Endpoint.static_path("/assets/app.js") == "/assets/app-aaaa000#{number}.js?vsn=d"
    end
  end
end
