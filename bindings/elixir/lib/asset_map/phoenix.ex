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

  alias AssetMap.Phoenix.{Document, Mount, Response, Static, Tracking}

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

      unquote(
        wrap(
          :static_url,
          [],
          &quote(do: if(Static.chooses_origin?(__MODULE__), do: "", else: unquote(&1)))
        )
      )

      unquote(
        wrap(:start_link, [:options], &quote(do: with(:ok <- Mount.listen(), do: unquote(&1))))
      )

      unquote(
        wrap(:config_change, [:changed, :removed], fn stock ->
          quote(do: tap(unquote(stock), fn _ -> AssetMap.Phoenix.Build.forget(__MODULE__) end))
        end)
      )

      # This one ends up inside Phoenix's handler of errors.
      unquote(
        wrap(:call, [:conn, :options], fn stock ->
          quote(do: Document.restart_on_error(__MODULE__, fn -> unquote(stock) end))
        end)
      )
    end
  end

  # Phoenix has by now wrapped `call/2` in its handler of errors, whose pages are documents too.
  @doc false
  defmacro __before_compile__(_env) do
    wrap(:call, [:conn, :options], fn _stock ->
      quote(do: Response.serve(__MODULE__, conn, &super(&1, options)))
    end)
  end

  defp wrap(name, argument_names, around) do
    arguments = Enum.map(argument_names, &Macro.var(&1, __MODULE__))
    function = {name, length(arguments)}

    quote do
      if Module.defines?(__MODULE__, unquote(function)), do: defoverridable([unquote(function)])

      if Module.overridable?(__MODULE__, unquote(function)) do
        def unquote(name)(unquote_splicing(arguments)),
          do: unquote(around.(quote(do: super(unquote_splicing(arguments)))))

        defoverridable [unquote(function)]
      end
    end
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
