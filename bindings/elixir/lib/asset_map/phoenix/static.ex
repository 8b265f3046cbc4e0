defmodule AssetMap.Phoenix.Static do
  @moduledoc false
  # The answers to an endpoint's static_* calls. `nil` leaves a call to Phoenix.

  @spec lookup(module, term) :: {String.t(), String.t() | nil} | nil
  def lookup(endpoint, path) do
    with %AssetMap.Asset{} = asset <- asset(endpoint, path) do
      {if(vsn?(endpoint, path, asset), do: with_vsn(asset.url), else: asset.url), asset.integrity}
    end
  end

  @doc "A URL on another host, which must not get the endpoint's path before it."
  @spec full_url(module, term) :: String.t() | nil
  def full_url(endpoint, path) do
    with %{url: url} <- asset(endpoint, path), do: unless(local?(url), do: url)
  end

  @doc "Phoenix's `:cache_static_manifest_latest` with our assets, for LiveView's `static_changed?`."
  @spec latest(module, map | nil) :: map | nil
  def latest(endpoint, stock) do
    with_page(endpoint, stock, fn page ->
      version = {AssetMap.Named.handle!(endpoint.__assetmap__()), AssetMap.generation(page)}

      case :persistent_term.get({__MODULE__, endpoint}, nil) do
        {^version, ours} -> ours
        _ -> tap(paths(page), &:persistent_term.put({__MODULE__, endpoint}, {version, &1}))
      end
      |> Enum.into(stock || %{})
    end)
  end

  # Chunks that have no name are on tracked pages too, so they are listed under their own paths.
  defp paths(page) do
    named = for name <- AssetMap.names(page), do: {name, AssetMap.url!(page, name)}

    chunks =
      for name <- AssetMap.entry_names(page),
          {:ok, entry} <- [AssetMap.entry(page, name)],
          %{url: url} <- entry.scripts ++ entry.styles,
          do: {url, url}

    Map.new(chunks ++ named, fn {name, url} -> {bare_path(name), bare_path(url)} end)
  end

  defp bare_path(url), do: String.trim_leading(URI.parse(url).path || "", "/")

  # Phoenix itself raises for every other shape of path.
  defp asset(endpoint, "/" <> rest = path) do
    unless String.starts_with?(rest, "/") or String.contains?(rest, "\\") do
      with_page(endpoint, nil, &AssetMap.asset(&1, path))
    end
  end

  defp asset(_endpoint, _path), do: nil

  # As in Phoenix, a missing manifest is logged and never fatal.
  defp with_page(endpoint, fallback, read) do
    read.(AssetMap.Phoenix.page(endpoint))
  rescue
    AssetMap.Error -> fallback
  end

  # Plug.Static caches such a URL for a year, so the file must really be versioned. A module must
  # keep the URL that its importers use, or it runs twice.
  defp vsn?(endpoint, path, %{url: url, module: module}) do
    not module and local?(url) and Path.basename(url) != Path.basename(path) and
      !endpoint.config(:cache_manifest_skip_vsn)
  end

  # First in the query, where Plug.Static looks for it.
  defp with_vsn(url) do
    uri = URI.parse(url)
    URI.to_string(%{uri | query: Enum.join(["vsn=d" | List.wrap(uri.query)], "&")})
  end

  defp local?(url), do: String.starts_with?(url, "/") and not String.starts_with?(url, "//")
end
