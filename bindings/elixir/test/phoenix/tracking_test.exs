defmodule AssetMap.Phoenix.TrackingTest do
  use Site

  defp tracked(paths),
    do: for(path <- paths, do: "http://localhost" <> Endpoint.static_path(path))

  defp changed?(urls), do: connect(urls, &Phoenix.LiveView.static_changed?/1)

  # Without the mount event, as for anything else that reads the setting.
  defp changed_by_setting?(urls),
    do: connect(urls, & &1, &Phoenix.LiveView.static_changed?/1)

  test "a deploy is a change whatever the form of the names, and nothing else is" do
    for form <- ~w(main-HASH.js HASH.main.js HASH/main.js main.js?id=HASH),
        settings <- [[], [cache_static_manifest: digest(["other.css"], 1)]] do
      deploy = fn hash ->
        url = String.replace(form, "HASH", hash)
        write("priv/static/manifest.json", ~s({"main.js": "/#{url}", "b.js": "/b-11aa22bb.js"}))
      end

      deploy.("57995b36")
      start([url: [path: "/shop"]] ++ settings)
      page = tracked(~w(/main.js /b.js /other.css /plain.css))
      by_hand = ~w(http://localhost/by-hand.css https://fonts.example/css?v=2)
      refute changed?(page ++ by_hand) or changed_by_setting?(page)

      deploy.("0c3f11aa")
      assert changed?(page)
      assert changed_by_setting?(page) == not String.contains?(form, "?")
      refute changed?(tracked(~w(/main.js /b.js /other.css /plain.css)))
    end
  end

  test "a restart is no change, but a new digest of a file outside the manifest is" do
    build(1)
    start(cache_static_manifest: digest(["app.css"], 1))
    page = tracked(~w(/assets/app.js /app.css /plain.css)) ++ urls(script_tags(Endpoint, "form"))
    start(cache_static_manifest: digest(["app.css"], 1))
    refute changed?(page)
    start(cache_static_manifest: digest(["app.css"], 2))
    assert changed?(page)
  end

  test "an old bundle that phx.digest has listed is still a change" do
    build(1)
    start()
    page = tracked(["/assets/app.js"])
    build(2)
    start(cache_static_manifest: digest(["assets/app-aaaa0001.js"], 1))
    assert changed?(page) and changed_by_setting?(page)
  end

  test "nothing changes with a dev server, or with no manifest" do
    start()
    refute changed?(["http://localhost/assets/app-aaaa0009.js"])
    build(1)
    start([], dev_server: "http://127.0.0.1:5173", format: "webpack")
    page = ["http://127.0.0.1:5173/@vite/client" | urls(script_tags(Endpoint, "app"))]
    build(2)
    refute changed?(page) or changed_by_setting?(page)
  end

  test "the setting has Phoenix's files and the current build's" do
    build(1)
    start(cache_static_manifest: digest(["robots.txt", "assets/app.js"], 1))

    assert Map.take(Endpoint.config(:cache_static_manifest_latest), ~w(robots.txt assets/app.js)) ==
             %{
               "robots.txt" => digested("robots.txt", 1),
               "assets/app.js" => "assets/app-aaaa0001.js"
             }

    assert "assets/rt-aaaa0001.js" in Map.values(Endpoint.config(:cache_static_manifest_latest))
  end

  test "a mount that raised leaves nothing in its process" do
    build(1)
    start()
    latest = Endpoint.config(:cache_static_manifest_latest)
    details = %{socket: %Phoenix.LiveView.Socket{}, session: %{}, params: %{}, uri: nil}

    for step <- [:start, :exception],
        do: :telemetry.execute([:phoenix, :live_view, :mount, step], %{}, details)

    assert %{"assets/app.js" => _} = latest
    assert Endpoint.config(:cache_static_manifest_latest) == latest
  end

  test "odd parameters from a client are ignored" do
    build(2)
    start()

    for odd <- [nil, "text", [1, %{}, <<255>>, "", "?", "//"]] do
      assert connect(odd, & &1.endpoint.config(:cache_static_manifest_latest)) == nil
    end

    assert changed?(["", "?", "//", "http://localhost/assets/app-aaaa0001.js"])
  end
end
