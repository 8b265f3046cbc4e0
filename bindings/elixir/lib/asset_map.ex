defmodule AssetMap do
  @moduledoc """
  Resolves front-end asset manifests from any bundler, and follows rebuilds and deploys.

      {:ok, assets} = AssetMap.open("priv/static/manifest.json")
      AssetMap.url!(assets, "js/app.js")

  Lookups take a resolver, the name of a supervised one, or a page. They run in the calling
  process; all but a hit in `url` or `asset` run on a dirty scheduler.
  """

  require Logger
  import AssetMap.Convert, only: [value!: 1, value!: 2]
  alias AssetMap.{Convert, Error, Named, Nif, Page, Resolver}

  @type resolver :: Resolver.t() | atom
  @type assets :: resolver | Page.t()
  @type build :: String.t() | %{:path => String.t(), optional(:base_url) => String.t() | nil}
  @type source :: build | [build] | nil
  @type name :: String.t() | atom
  @type names :: name | [name]
  @type attributes :: [{name, String.t() | atom | number}] | %{name => String.t() | atom | number}
  @type safe :: {:safe, iodata}
  @type result(value) :: {:ok, value} | {:error, Error.t()}

  @compile {:inline, handle: 1}

  @doc "Supervises a named resolver. Takes `:name`, `:source` and the options of `open/2`."
  @spec child_spec(keyword) :: Supervisor.child_spec()
  def child_spec(options),
    do: %{id: Keyword.fetch!(options, :name), start: {Named, :start_link, [options]}}

  @doc "Opens a manifest, a folder to search for one, or a list of those."
  @spec open(source, keyword) :: result(Resolver.t())
  def open(source, options \\ []) do
    with {:ok, sources} <- Convert.sources(source), {:ok, json} <- Convert.options(options) do
      sources |> Nif.open(json) |> Convert.result(&%Resolver{handle: catch_up(&1)})
    end
  end

  @spec open!(source, keyword) :: Resolver.t()
  def open!(source, options \\ []), do: unwrap(open(source, options))

  @doc "The URL of an asset. The error for an unknown name suggests near ones."
  @spec url(assets, name) :: result(String.t())
  def url(assets, name) do
    case Nif.try_url(handle(assets), Convert.name(name)) do
      0 -> assets |> current() |> Nif.url(Convert.name(name)) |> Convert.result()
      url -> {:ok, url}
    end
  end

  @spec url!(assets, name) :: String.t()
  def url!(assets, name) when is_binary(name) do
    with 0 <- Nif.try_url(handle(assets), name), do: unwrap(url(assets, name))
  end

  def url!(assets, name), do: unwrap(url(assets, name))

  @doc "All that is known of an asset, or `nil`. Raises only if there is no manifest."
  @spec asset(assets, name) :: AssetMap.Asset.t() | nil
  def asset(assets, name),
    do: assets |> current() |> Nif.asset(Convert.name(name)) |> value!(&Convert.asset/1)

  @doc "The URL of an asset, or `nil`."
  @spec get(assets, name) :: String.t() | nil
  def get(assets, name), do: with(%{url: url} <- asset(assets, name), do: url)

  @doc "The asset's Subresource Integrity value, or `nil`."
  @spec integrity(assets, name) :: String.t() | nil
  def integrity(assets, name), do: with(%{integrity: digest} <- asset(assets, name), do: digest)

  @doc "An entry's files in load order."
  @spec entry(assets, name) :: result(AssetMap.Entry.t())
  def entry(assets, name),
    do: assets |> current() |> Nif.entry(Convert.name(name)) |> Convert.result(&Convert.entry/1)

  @spec entry!(assets, name) :: AssetMap.Entry.t()
  def entry!(assets, name), do: unwrap(entry(assets, name))

  @doc "The names of the assets."
  @spec names(assets) :: [String.t()]
  def names(assets), do: assets |> current() |> Nif.names() |> value!()

  @doc "The names of the entries."
  @spec entry_names(assets) :: [String.t()]
  def entry_names(assets), do: assets |> current() |> Nif.entry_names() |> value!()

  @doc "A digest of what is served, which is the same on every machine."
  @spec version(assets) :: String.t()
  def version(assets), do: assets |> current() |> Nif.version() |> value!()

  for {function, doc} <- [
        path: "The file of an asset that the manifest names.",
        content: "The bytes of an asset's file."
      ] do
    @doc doc
    @spec unquote(function)(assets, name) :: result(binary)
    def unquote(function)(assets, name),
      do: assets |> current() |> Nif.unquote(function)(Convert.name(name)) |> Convert.result()

    @spec unquote(:"#{function}!")(assets, name) :: binary
    def unquote(:"#{function}!")(assets, name), do: unwrap(unquote(function)(assets, name))
  end

  @doc "A number that grows with each version served; 0 while there is none."
  @spec generation(assets) :: non_neg_integer
  def generation(assets) do
    case Nif.generation(current(assets)) do
      {:ok, generation} -> generation
      {:error, _} -> 0
    end
  end

  for {function, kind, doc} <- [
        {:script_tags, 0,
         "The modulepreload and script tags of entries or assets, each file once."},
        {:style_tags, 1, "The stylesheet tags of entries or assets, each file once."},
        {:preload_tags, 6, "Preload hints for entries, and for assets such as fonts."},
        {:prefetch_tags, 4,
         "Prefetch tags for the files that a page does not use; by default, of every entry."}
      ] do
    @doc doc
    @spec unquote(function)(assets, names, attributes) :: result(safe)
    def unquote(function)(assets, names \\ [], attributes \\ []),
      do: tags(assets, unquote(kind), names, attributes)

    @spec unquote(:"#{function}!")(assets, names, attributes) :: safe
    def unquote(:"#{function}!")(assets, names \\ [], attributes \\ []),
      do: unwrap(tags(assets, unquote(kind), names, attributes))
  end

  for {function, kind, doc} <- [
        {:import_map_tag, 2, "The manifest's import map, or else one of its scripts."},
        {:runtime_tag, 3, "webpack's runtime inline. Empty unless the manifest holds its code."},
        {:react_refresh_tag, 5,
         "A page's React preamble for Vite's dev server. Empty without one."}
      ] do
    @doc doc
    @spec unquote(function)(assets, attributes) :: result(safe)
    def unquote(function)(assets, attributes \\ []),
      do: tags(assets, unquote(kind), [], attributes)

    @spec unquote(:"#{function}!")(assets, attributes) :: safe
    def unquote(:"#{function}!")(assets, attributes \\ []),
      do: unwrap(tags(assets, unquote(kind), [], attributes))
  end

  @doc "Begins a document on the current version. Takes `:nonce`, `:asset_host` and `:whole`."
  @spec page(assets, keyword) :: result(Page.t())
  def page(resolver, options \\ []) do
    options = Keyword.validate!(options, [:nonce, :asset_host, :whole])

    resolver
    |> current()
    |> Nif.page(options[:nonce] || "", options[:asset_host], options[:whole])
    |> Convert.result(&%Page{handle: &1})
  end

  @spec page!(assets, keyword) :: Page.t()
  def page!(resolver, options \\ []), do: unwrap(page(resolver, options))

  @doc "Adds entries to a page's later tag calls."
  @spec require_entry(Page.t(), names) :: :ok | {:error, Error.t()}
  def require_entry(%Page{handle: page}, names) do
    with {:ok, _} <- each_name(names, &Nif.require_entry(page, &1)), do: :ok
  end

  @spec require_entry!(Page.t(), names) :: :ok
  def require_entry!(page, names), do: unwrap(require_entry(page, names))

  @doc "Requires entries, and gives inert elements to print, which `finish/2` replaces."
  @spec mark(Page.t(), names) :: result(safe)
  def mark(%Page{handle: page}, names) do
    with {:ok, marks} <- each_name(names, &Nif.mark(page, &1)),
         do: {:ok, {:safe, Enum.join(marks)}}
  end

  @spec mark!(Page.t(), names) :: safe
  def mark!(page, names), do: unwrap(mark(page, names))

  @doc "The document without repeated scripts and stylesheets, and with the required entries."
  @spec finish(Page.t(), iodata) :: binary
  def finish(%Page{handle: page}, html),
    do: page |> Nif.finish(IO.iodata_to_binary(html)) |> value!()

  @doc "A `Link` header value for the files written or required so far. Takes `:max_bytes`."
  @spec link_header(Page.t(), keyword) :: String.t()
  def link_header(%Page{handle: page}, options \\ []) do
    page |> Nif.link_header(Keyword.validate!(options, [:max_bytes])[:max_bytes]) |> value!()
  end

  @doc "Marks a file as loaded, and tells whether it was new to the page."
  @spec claim(Page.t(), String.t()) :: boolean
  def claim(%Page{handle: page}, url), do: page |> Nif.claim(url) |> value!()

  @doc "Checks the files now. The error is the reason why one is unusable."
  @spec reload(resolver) :: :ok | {:error, Error.t()}
  def reload(resolver), do: resolver |> logged(&Nif.reload/1) |> done()

  @spec reload!(resolver) :: :ok
  def reload!(resolver), do: unwrap(reload(resolver))

  @doc "Serves a manifest that the application fetched itself."
  @spec update(resolver, iodata) :: :ok | {:error, Error.t()}
  def update(resolver, manifest),
    do: resolver |> logged(&Nif.update(&1, IO.iodata_to_binary(manifest))) |> done()

  @spec update!(resolver, iodata) :: :ok
  def update!(resolver, manifest), do: unwrap(update(resolver, manifest))

  @doc "What is being served, and why not something newer."
  @spec status(resolver) :: AssetMap.Status.t()
  def status(resolver), do: resolver |> logged(&Nif.status/1) |> value!(&Convert.status/1)

  defp tags(assets, kind, names, attributes) do
    assets
    |> current()
    |> Nif.tags(kind, Convert.names(names), Convert.attributes(attributes))
    |> Convert.result(&{:safe, &1})
  end

  # The results of a call for each name, or the first error.
  defp each_name(names, call) do
    Enum.reduce_while(Convert.names(names), {:ok, []}, fn name, {:ok, values} ->
      case Convert.result(call.(name)) do
        {:ok, value} -> {:cont, {:ok, values ++ [value]}}
        error -> {:halt, error}
      end
    end)
  end

  defp handle(%{handle: handle}), do: handle
  defp handle(name) when is_atom(name), do: Named.handle!(name)

  defp current(assets), do: assets |> handle() |> catch_up()

  defp logged(resolver, call) do
    handle = handle(resolver)
    outcome = call.(handle)
    catch_up(handle)
    outcome
  end

  defp catch_up(handle) do
    if Nif.must_poll(handle) do
      {failures, warnings} = value!(Nif.poll(handle))
      Enum.each(failures, &Logger.error("assetmap: " <> &1))
      Enum.each(warnings, &Logger.warning("assetmap: " <> &1))
    end

    handle
  end

  defp done(outcome), do: with({:ok, _} <- Convert.result(outcome), do: :ok)

  defp unwrap(:ok), do: :ok
  defp unwrap({:ok, value}), do: value
  defp unwrap({:error, error}), do: raise(error)
end
