defmodule AssetMap.Phoenix do
  @moduledoc """
  Makes an endpoint's `static_path`, `static_integrity` and `~p` resolve through any manifest.

      defmodule MyAppWeb.Endpoint do
        use Phoenix.Endpoint, otp_app: :my_app
        use AssetMap.Phoenix, resolver: MyApp.Assets
      end

  Each request through the endpoint is one document, kept in the process dictionary. The helpers
  here write its tags.
  """

  alias AssetMap.Phoenix.Static

  @doc "Takes `:resolver`, the name of a resolver that starts before the endpoint."
  defmacro __using__(options) do
    quote do
      @doc false
      def __assetmap__, do: unquote(Keyword.fetch!(options, :resolver))

      defoverridable static_lookup: 1, static_path: 1, config: 1, config: 2

      def static_lookup(path), do: Static.lookup(__MODULE__, path) || super(path)
      def static_path(path), do: Static.full_url(__MODULE__, path) || super(path)

      def config(key), do: config(key, nil)

      def config(:cache_static_manifest_latest = key, default),
        do: Static.latest(__MODULE__, super(key, default))

      def config(key, default), do: super(key, default)

      if Module.defines?(__MODULE__, {:call, 2}) or Module.overridable?(__MODULE__, {:call, 2}) do
        Module.overridable?(__MODULE__, {:call, 2}) || defoverridable(call: 2)

        def call(conn, options),
          do: AssetMap.Phoenix.with_document(__MODULE__, fn -> super(conn, options) end)
      end
    end
  end

  @doc "Runs `render` as a document of its own, such as an e-mail that is rendered in a request."
  @spec with_document(module, (-> result)) :: result when result: term
  def with_document(endpoint, render) do
    outer = Process.put({__MODULE__, endpoint}, {:unused, nil})

    try do
      render.()
    after
      if outer,
        do: Process.put({__MODULE__, endpoint}, outer),
        else: Process.delete({__MODULE__, endpoint})
    end
  end

  @doc "Sets the nonce for the document's tags. Call it before anything is rendered."
  @spec put_nonce(module, String.t()) :: :ok
  def put_nonce(endpoint, nonce) do
    if Process.get({__MODULE__, endpoint}),
      do: Process.put({__MODULE__, endpoint}, {:unused, nonce})

    :ok
  end

  @doc "The document's page. Outside a document, a new one each time."
  @spec page(module) :: AssetMap.Page.t()
  def page(endpoint) do
    case Process.get({__MODULE__, endpoint}) do
      nil ->
        AssetMap.page!(endpoint.__assetmap__())

      {:unused, nonce} ->
        tap(
          AssetMap.page!(endpoint.__assetmap__(), nonce: nonce),
          &Process.put({__MODULE__, endpoint}, &1)
        )

      page ->
        page
    end
  end

  @doc "Adds entries to the document's later tag calls. Renders as nothing."
  @spec require_entry(module, AssetMap.names()) :: AssetMap.safe()
  def require_entry(endpoint, names) do
    AssetMap.require_entry!(page(endpoint), names)
    {:safe, []}
  end

  @doc "The script tags that these and the required entries still need."
  @spec script_tags(module, AssetMap.names(), AssetMap.attributes()) :: AssetMap.safe()
  def script_tags(endpoint, names \\ [], attributes \\ []),
    do: AssetMap.script_tags!(page(endpoint), names, attributes)

  @doc "The stylesheet tags that these and the required entries still need."
  @spec style_tags(module, AssetMap.names(), AssetMap.attributes()) :: AssetMap.safe()
  def style_tags(endpoint, names \\ [], attributes \\ []),
    do: AssetMap.style_tags!(page(endpoint), names, attributes)
end
