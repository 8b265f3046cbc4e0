defmodule AssetMap.Phoenix.Digests do
  @moduledoc false
  # The manifest of `mix phx.digest`, which stays in priv/static when development goes on.

  @file_name "cache_manifest.json"
  @hidden_names ~w(manifest.json metafile.json)

  @doc """
  The endpoint's resolver. If its folder search came upon this manifest first, then one for the
  bundler's manifest in that folder.
  """
  @spec resolver(module, keyword, :ets.tid()) :: AssetMap.resolver()
  def resolver(endpoint, options, table) do
    named = endpoint.__assetmap__()
    generation = AssetMap.generation(named)

    case :ets.lookup(table, :resolver) do
      [{_, ^generation, resolver}] ->
        resolver

      _ ->
        resolver = open_hidden(AssetMap.status(named).sources, options) || named

        # In development the bundler may not have run yet.
        if resolver != named or !endpoint.config(:code_reloader),
          do: :ets.insert(table, {:resolver, generation, resolver})

        resolver
    end
  end

  defp open_hidden([found], options) do
    if Path.basename(found) == @file_name and not asked_for?(found, options),
      do: Enum.find_value(@hidden_names, &open_at(Path.join(Path.dirname(found), &1), options))
  end

  defp open_hidden(_several, _options), do: nil

  # The resolver's one source at another path.
  defp open_at(path, options) do
    with [source] <- List.wrap(options[:source]),
         moved = if(is_map(source), do: %{source | path: path}, else: path),
         {:ok, resolver} <- AssetMap.open(moved, Keyword.drop(options, [:name, :source, :lazy])) do
      resolver
    else
      _ -> nil
    end
  end

  @doc "Whether the resolver has read such a manifest that is neither Phoenix's own nor asked for."
  @spec ignored?(module, AssetMap.Status.t(), keyword) :: boolean
  def ignored?(endpoint, status, options) do
    named = Enum.filter(status.sources, &(Path.basename(&1) == @file_name))
    files = if status.format == "phoenix", do: Enum.take(status.sources, -1) ++ named, else: named

    case endpoint.config(:cache_static_manifest) do
      nil -> Enum.any?(files, &(not asked_for?(&1, options)))
      setting -> Enum.any?(files, &(identity(&1) != identity(configured(endpoint, setting))))
    end
  end

  @doc "Whether the URL has the form that `mix phx.digest` gives."
  @spec digested?(String.t()) :: boolean
  def digested?(url), do: url =~ ~r/-[0-9a-f]{32}(?:[.?#]|$)/

  @doc "Phoenix's own manifest, or `nil` if it has none."
  @spec stock(module) :: %{String.t() => String.t()} | nil
  def stock(endpoint), do: endpoint.config({:stock, :cache_static_manifest_latest}, nil)

  @doc "For each digested file of the page, the URL that Phoenix gives it."
  @spec stock_urls(module, AssetMap.Page.t(), String.t()) :: %{String.t() => String.t()}
  def stock_urls(endpoint, page, prefix) do
    stock = stock(endpoint) || %{}
    query = if endpoint.config(:cache_manifest_skip_vsn), do: "", else: "?vsn=d"

    for name <- AssetMap.names(page),
        url = AssetMap.url!(page, name),
        digested?(url),
        into: %{} do
      {url, prefix <> "/" <> if(stock[name], do: stock[name] <> query, else: name)}
    end
  end

  defp asked_for?(file, options) do
    options[:format] in [:phoenix, "phoenix"] or
      Enum.any?(List.wrap(options[:source]), &(Path.expand(path(&1)) == Path.expand(file)))
  end

  defp path(%{path: path}), do: path
  defp path(path), do: path

  defp configured(_endpoint, {app, path}), do: Application.app_dir(app, path)
  defp configured(endpoint, path), do: configured(endpoint, {endpoint.config(:otp_app), path})

  # In development, the application's folder has a symlink to priv.
  defp identity(path),
    do: with({:ok, stat} <- File.stat(path), do: {stat.major_device, stat.inode})
end
