defmodule AssetMap.Phoenix.Build do
  @moduledoc false
  # One manifest version with the URLs that an endpoint gives it, worked out once for all requests.

  alias AssetMap.{Convert, Named, Nif, Page}
  alias AssetMap.Phoenix.{Digests, Prefix}

  @enforce_keys [
    :id,
    :answers,
    :page,
    :origin,
    :has_other_origin?,
    :dev_server?,
    :ignores_digests?
  ]
  defstruct @enforce_keys

  @typedoc "Its page only answers lookups, and begins others. `Paths` keeps `answers` under the id."
  @type t :: %__MODULE__{
          id: integer,
          answers: :ets.tid(),
          page: Page.t(),
          origin: String.t(),
          has_other_origin?: boolean,
          dev_server?: boolean,
          ignores_digests?: boolean
        }

  @spec current(module) :: AssetMap.result(t)
  def current(endpoint) do
    %{options: options, table: table} = context = Named.context!(endpoint.__assetmap__())
    resolver = Digests.resolver(endpoint, options, table)

    # Live reload asks for the page as soon as a bundle is written, and the old one is gone.
    if endpoint.config(:code_reloader) && options[:reload] not in [:off, "off"],
      do: AssetMap.reload(resolver)

    generation = AssetMap.generation(resolver)
    settings = {resolver, settings(endpoint)}

    case :ets.lookup(table, endpoint) do
      [{_, ^generation, ^settings, build}] ->
        {:ok, build}

      _ ->
        with {:ok, page} <- AssetMap.page(resolver) do
          build = new(endpoint, page, AssetMap.status(resolver), context)
          :ets.insert(table, {endpoint, AssetMap.generation(page), settings, build})
          {:ok, build}
        end
    end
  end

  defp settings(endpoint) do
    {Prefix.origin(endpoint), Prefix.path(endpoint), endpoint.config(:cache_static_manifest),
     endpoint.config(:cache_manifest_skip_vsn)}
  end

  @spec forget(module) :: :ok
  def forget(endpoint) do
    if Process.whereis(endpoint.__assetmap__()) do
      %{table: table} = Named.context!(endpoint.__assetmap__())
      :ets.delete(table, endpoint)
    end

    :ok
  end

  @doc "The URL of every file, with or without a name."
  @spec urls(Page.t()) :: [String.t()]
  def urls(page), do: Convert.value!(Nif.urls(page.handle))

  defp new(endpoint, page, status, %{options: options, cache: cache}) do
    prefix = Prefix.for_build(endpoint, page, options[:asset_host] || "")
    page = AssetMap.page!(page, asset_host: prefix)
    ignores_digests? = Digests.ignored?(endpoint, status, options)
    stock = if ignores_digests?, do: Digests.stock_urls(endpoint, page, prefix), else: %{}
    {from, to} = endpoint |> cached_urls(page, prefix) |> Map.merge(stock) |> Enum.unzip()

    origin = Prefix.origin(endpoint)
    elsewhere? = &(elem(Prefix.split(&1), 0) not in ["", origin])

    %__MODULE__{
      id: System.unique_integer(),
      answers: cache,
      origin: origin,
      has_other_origin?: status.dev_server != nil or Enum.any?(urls(page), elsewhere?),
      page: %Page{handle: Convert.value!(Nif.move_files(page.handle, from, to))},
      dev_server?: status.dev_server != nil,
      ignores_digests?: ignores_digests?
    }
  end

  # Plug.Static lets browsers keep a file for a year if its query begins with `vsn=`.
  defp cached_urls(endpoint, page, prefix) do
    own_origins = ["", Prefix.origin(endpoint), elem(Prefix.split(prefix), 0)]

    for url <- Convert.value!(Nif.versioned_urls(page.handle)),
        !endpoint.config(:cache_manifest_skip_vsn),
        elem(Prefix.split(url), 0) in own_origins,
        not String.contains?(url, "?vsn="),
        into: %{},
        do: {url, with_vsn(url)}
  end

  defp with_vsn(url) do
    case Regex.run(~r/^([^?#]*)(\??)(.*)/s, url) do
      [_, path, "?", query] -> path <> "?vsn=d&" <> query
      [_, path, "", fragment] -> path <> "?vsn=d" <> fragment
    end
  end
end
