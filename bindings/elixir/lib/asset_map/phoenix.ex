defmodule AssetMap.Phoenix do
  @moduledoc """
  Makes an endpoint's `static_path`, `static_integrity` and `~p` resolve through any manifest.

      defmodule MyAppWeb.Endpoint do
        use Phoenix.Endpoint, otp_app: :my_app
        use AssetMap.Phoenix, resolver: MyApp.Assets
      end

  Each request through the endpoint is one document. The helpers here write its tags whole, and the
  response is finished before it is sent.
  """

  alias AssetMap.Phoenix.{Build, Document, Mount, Response, Static, Tracking}

  @session_key "assetmap_nonce"

  @doc "Takes `:resolver`, the name of a resolver that starts before the endpoint."
  defmacro __using__(options) do
    quote do
      @before_compile AssetMap.Phoenix

      @doc false
      def __assetmap__, do: unquote(Keyword.fetch!(options, :resolver))

      defoverridable static_lookup: 1, static_path: 1, config: 1, config: 2

      # Phoenix goes first, since it raises for an invalid path.
      def static_lookup(path), do: Static.lookup(__MODULE__, path, super(path))

      def static_path(path) do
        url = Static.path(__MODULE__, path) || super(path)
        if Static.chooses_origin?(__MODULE__), do: Static.with_origin(__MODULE__, url), else: url
      end

      def config(key), do: config(key, nil)

      def config(:cache_static_manifest_latest = key, default),
        do: Tracking.latest(__MODULE__, super(key, default))

      def config({:stock, key}, default), do: super(key, default)
      def config(key, default), do: super(key, default)

      if AssetMap.Phoenix.__override__(__MODULE__, static_url: 0) do
        def static_url, do: if(Static.chooses_origin?(__MODULE__), do: "", else: super())
      end

      if AssetMap.Phoenix.__override__(__MODULE__, start_link: 1) do
        def start_link(options), do: with(:ok <- Mount.listen(), do: super(options))
      end

      if AssetMap.Phoenix.__override__(__MODULE__, config_change: 2) do
        def config_change(changed, removed),
          do: tap(super(changed, removed), fn _ -> Build.forget(__MODULE__) end)
      end

      # This one ends up inside Phoenix's handler of errors.
      if AssetMap.Phoenix.__override__(__MODULE__, call: 2) do
        def call(conn, options),
          do: Document.restart_on_error(__MODULE__, fn -> super(conn, options) end)

        defoverridable call: 2
      end
    end
  end

  # Phoenix has by now wrapped `call/2` in its handler of errors, whose pages are documents too.
  @doc false
  defmacro __before_compile__(_env) do
    quote do
      if AssetMap.Phoenix.__override__(__MODULE__, call: 2) do
        def call(conn, options), do: Response.serve(__MODULE__, conn, &super(&1, options))
      end
    end
  end

  # Makes a function overridable, and tells whether the endpoint has it.
  @doc false
  @spec __override__(module, keyword(arity)) :: boolean
  def __override__(endpoint, [function]) do
    if Module.defines?(endpoint, function), do: Module.make_overridable(endpoint, [function])
    Module.overridable?(endpoint, function)
  end

  @doc """
  Runs `render` as a document of its own, such as an e-mail, and finishes the HTML that it gives:
  a string, iodata, a rendered template, or a string inside a tuple or a struct.
  """
  @spec with_document(module, (-> term)) :: term
  def with_document(endpoint, render),
    do: Document.within(endpoint, :whole, fn -> Response.finish_result(endpoint, render) end)

  @doc "Sets the nonce for the document's tags, or for those of a connected LiveView."
  @spec put_nonce(module, String.t()) :: :ok
  defdelegate put_nonce(endpoint, nonce), to: Document

  @doc "A session for `live_session` or `live_render`, with the nonce for `on_mount/4`."
  @spec live_session(map) :: %{String.t() => String.t()}
  def live_session(%{private: %{phoenix_endpoint: endpoint}}), do: session(endpoint)
  def live_session(%{endpoint: endpoint}), do: session(endpoint)

  defp session(endpoint) do
    nonce = Document.nonce(endpoint)
    if nonce, do: %{@session_key => nonce}, else: %{}
  end

  @doc "Gives a connected LiveView the nonce of its page, from `live_session/1`."
  @spec on_mount(:default, term, map, socket) :: {:cont, socket} when socket: map
  def on_mount(:default, _params, session, socket) do
    with %{@session_key => nonce} <- session, do: put_nonce(socket.endpoint, nonce)
    {:cont, socket}
  end

  @doc "The document's page. Outside a document, a new one each time."
  @spec page(module) :: AssetMap.Page.t()
  defdelegate page(endpoint), to: Document

  @doc "Adds entries to the document. Print what it gives, so that a cached fragment keeps it."
  @spec require_entry(module, AssetMap.names()) :: AssetMap.safe()
  defdelegate require_entry(endpoint, names), to: Document

  @doc "The script tags of these and the required entries."
  @spec script_tags(module, AssetMap.names(), AssetMap.attributes()) :: AssetMap.safe()
  def script_tags(endpoint, names \\ [], attributes \\ []),
    do: Document.tags(endpoint, &AssetMap.script_tags!/3, names, attributes)

  @doc "The stylesheet tags of these and the required entries."
  @spec style_tags(module, AssetMap.names(), AssetMap.attributes()) :: AssetMap.safe()
  def style_tags(endpoint, names \\ [], attributes \\ []),
    do: Document.tags(endpoint, &AssetMap.style_tags!/3, names, attributes)
end
