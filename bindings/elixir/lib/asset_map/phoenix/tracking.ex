defmodule AssetMap.Phoenix.Tracking do
  @moduledoc false
  # Answers LiveView's `static_changed?`. That reads `:cache_static_manifest_latest`, and is true if
  # it is a map and some tracked URL, without its query, ends with none of its keys and values.

  alias AssetMap.{Convert, Named, Nif}
  alias AssetMap.Phoenix.{Build, Digests, Document, Mount, Prefix}

  @changed %{}
  @unchanged nil
  @most_outsiders 1000

  @spec latest(module, map | nil) :: map | nil
  def latest(endpoint, stock) do
    case {Document.build(endpoint), Mount.tracked()} do
      {{:ok, %Build{dev_server?: true}}, _} -> @unchanged
      {{:ok, %Build{ignores_digests?: true}}, nil} -> stock
      {{:ok, build}, nil} -> paths(endpoint, build, stock)
      {{:ok, build}, urls} -> if changed?(build, stock, urls), do: @changed, else: @unchanged
      {{:error, _}, _} -> stock
    end
  end

  # With the URLs in hand, a new query counts, and a file that no manifest knows does not.
  defp changed?(build, stock, urls) do
    Enum.any?(urls, fn url ->
      (not build.ignores_digests? and outdated?(build, url)) or
        (stock != nil and Digests.digested?(url) and not current?(build, stock, url))
    end)
  end

  defp current?(build, stock, url) do
    digested = for {_name, file} <- stock, do: "/" <> file
    is_tail = &String.ends_with?(path(url), &1)
    Enum.any?(digested, is_tail) or Enum.any?(Build.urls(build.page), &is_tail.(path(&1)))
  end

  defp outdated?(build, url), do: Convert.value!(Nif.is_outdated(build.page.handle, url))

  # Outside a mount the tracked URLs are unknown, so this lists every path that is current.
  defp paths(endpoint, %Build{page: page} = build, stock) do
    current = MapSet.new(Build.urls(page), &Path.basename(path(&1)))

    # `mix phx.digest` also lists the bundles that earlier builds left behind.
    is_left_behind = fn {name, _} ->
      loadable?(name) and Path.basename(name) not in current and outdated?(build, "/" <> name)
    end

    latest = (stock || %{}) |> Map.reject(is_left_behind) |> Map.merge(named(page))
    listed = MapSet.new(Map.keys(latest) ++ Map.values(latest))

    %{table: table} = Named.context!(endpoint.__assetmap__())
    outsiders = List.flatten(:ets.match(table, {{endpoint, :"$1"}}))

    chunks = for url <- Build.urls(page), do: String.trim_leading(path(url), "/")
    is_listed = &(String.trim_leading(&1, "/") in listed)
    for path <- outsiders ++ chunks, not is_listed.(path), into: latest, do: {path, path}
  end

  # Every version of `[hash].main.js` ends with its name, which therefore cannot be a key.
  defp named(page) do
    for spelling <- AssetMap.names(page),
        name = String.trim_leading(spelling, "/"),
        path = path(AssetMap.url!(page, spelling)),
        not String.ends_with?(path, name),
        into: %{},
        do: {name, String.trim_leading(path, "/")}
  end

  @doc "Keeps a script or stylesheet that was left to Phoenix, since a page may track it."
  @spec note_outsider(module, String.t()) :: term
  def note_outsider(endpoint, path) do
    with true <- loadable?(path),
         %{table: table} = Named.context!(endpoint.__assetmap__()),
         false <- :ets.member(table, {endpoint, path}),
         true <- :ets.info(table, :size) < @most_outsiders,
         do: :ets.insert(table, {{endpoint, path}})
  end

  defp loadable?(path), do: String.ends_with?(path, [".js", ".mjs", ".css"])

  defp path(url), do: url |> Prefix.file() |> Prefix.split() |> elem(1)
end
