defmodule AssetMap.PhoenixTest do
  use ExUnit.Case
  alias AssetMap.Build

  # What `use Phoenix.Endpoint` defines, as far as static files go, after `mix phx.digest`.
  defmodule MinimalEndpoint do
    defmacro __using__(_) do
      quote do
        def config(key, default \\ nil), do: Process.get(key, default)
        def call(render, _options), do: render.()
        def static_integrity(path), do: elem(static_lookup(path), 1)

        def static_path(path) do
          [file | fragment] = String.split(path, "#", parts: 2)
          Enum.join([config(:prefix, "") <> elem(static_lookup(file), 0) | fragment], "#")
        end

        def static_lookup("/robots.txt"), do: {"/robots-digest.txt?vsn=d", "sha512-PHOENIX"}

        def static_lookup(path) do
          if path =~ ~r{^/(?!/)[^\\]*$}, do: {path, nil}, else: raise(ArgumentError, "bad path")
        end
      end
    end
  end

  defmodule Endpoint do
    use MinimalEndpoint
    use AssetMap.Phoenix, resolver: PhoenixAssets
  end

  setup do
    path = Path.join(Build.folder(), "manifest.json")

    start_supervised!(
      {AssetMap, name: PhoenixAssets, source: path, lazy: true, poll_interval_ms: 0}
    )

    %{path: path}
  end

  test "static paths resolve through the manifest, and others through Phoenix", %{path: path} do
    assert Endpoint.static_path("/js/app.js") == "/js/app.js"
    Build.write(path, 1)
    Process.put(:prefix, "/shop")
    assert Endpoint.static_path("/js/app.js") == "/shop/js/app-1.js?vsn=d"
    assert Endpoint.static_integrity("/js/app.js") == "sha512-AAAA"
    assert Endpoint.static_path("/i.svg#cart") == "/shop/i-1.svg?vsn=d#cart"
    assert Endpoint.static_path("/i.svg?a=1#cart") == "/shop/i-1.svg?vsn=d&a=1#cart"
    assert Endpoint.static_lookup("/robots.txt") == {"/robots-digest.txt?vsn=d", "sha512-PHOENIX"}
    assert Endpoint.static_path("/unknown.png") == "/shop/unknown.png"

    for bad <- ["js/app.js", "//js/app.js", "/js\\app.js"] do
      assert_raise ArgumentError, fn -> Endpoint.static_path(bad) end
    end

    Process.put(:cache_manifest_skip_vsn, true)
    assert Endpoint.static_path("/js/app.js") == "/shop/js/app-1.js"
  end

  test "only local, versioned, classic assets get vsn", %{path: path} do
    File.write!(
      path,
      ~s({"a.mjs": "/a-1.mjs", "b.js": "/out/b.js", "c.js": "/c.js?id=1", "d.js": "https://cdn.example/d-1.js"})
    )

    Process.put(:prefix, "/shop")

    assert Enum.map(~w(/a.mjs /b.js /c.js /d.js#x), &Endpoint.static_path/1) ==
             ~w(/shop/a-1.mjs /shop/out/b.js /shop/c.js?vsn=d&id=1 https://cdn.example/d-1.js#x)
  end

  test "the latest manifest stays current for LiveView", %{path: path} do
    assert Endpoint.config(:cache_static_manifest_latest) == nil

    Process.put(:cache_static_manifest_latest, %{
      "robots.txt" => "robots-digest.txt",
      "js/app.js" => "js/app-digest.js"
    })

    for number <- 1..2 do
      Build.write(path, number)
      latest = Endpoint.config(:cache_static_manifest_latest)

      assert {latest["robots.txt"], latest["js/app.js"]} ==
               {"robots-digest.txt", "js/app-#{number}.js"}

      assert Enum.filter(Map.values(latest), &(&1 =~ "rt-")) == ["js/rt-#{number}.js"]
    end
  end

  test "each request is one document on one version", %{path: path} do
    for number <- 1..2 do
      Build.write(path, number)

      Endpoint.call(
        fn ->
          AssetMap.Phoenix.put_nonce(Endpoint, "n")
          assert AssetMap.Phoenix.require_entry(Endpoint, "form") == {:safe, []}
          Build.write(path, 9)

          mail =
            AssetMap.Phoenix.with_document(Endpoint, fn ->
              AssetMap.Phoenix.script_tags(Endpoint, "app")
            end)

          assert Build.urls(mail) == ~w(/js/rt-9.js /js/app-9.js)

          assert Endpoint.static_path("/i.svg") == "/i-#{number}.svg?vsn=d"

          assert AssetMap.Phoenix.style_tags(Endpoint) ==
                   {:safe, ~s(<link rel="stylesheet" href="/form-#{number}.css" nonce="n">)}

          assert Build.urls(AssetMap.Phoenix.script_tags(Endpoint, "app")) ==
                   for(name <- ~w(rt app form), do: "/js/#{name}-#{number}.js")

          assert AssetMap.Phoenix.script_tags(Endpoint, "form") == {:safe, ""}
        end,
        []
      )
    end

    assert Endpoint.static_path("/i.svg") == "/i-9.svg?vsn=d"
  end
end
