# The behaviours of Phoenix 1.8, LiveView 1.2 and Plug that the adapter relies on, under their names.

defmodule :telemetry do
  @moduledoc false
  def attach_many(_id, events, handler, config),
    do: Enum.each(events, &:persistent_term.put({:telemetry, &1}, {handler, config}))

  def execute(event, measurements, details) do
    with {handler, config} <- :persistent_term.get({:telemetry, event}, nil),
         do: handler.(event, measurements, details, config)
  end
end

defmodule Plug.Conn do
  @moduledoc false
  defstruct [:status, :resp_body, state: :unset, resp_headers: [], private: %{}, hooks: []]

  def put_private(conn, key, value), do: put_in(conn.private[key], value)

  def put_resp_header(conn, name, value),
    do: update_in(conn.resp_headers, &List.keystore(&1, name, 0, {name, value}))

  # The callback that was registered first runs last.
  def register_before_send(conn, hook), do: %{conn | hooks: [hook | conn.hooks]}

  def send_resp(conn, status, body) do
    conn = run_hooks(%{conn | state: :set, status: status, resp_body: body})
    send(self(), {make_ref(), {status, conn.resp_headers, IO.iodata_to_binary(conn.resp_body)}})
    %{conn | state: :sent}
  end

  def send_chunked(conn, status),
    do: %{run_hooks(%{conn | state: :set_chunked, status: status}) | state: :chunked}

  defp run_hooks(conn), do: List.foldl(conn.hooks, conn, fn hook, conn -> hook.(conn) end)
end

defmodule Plug.Test do
  @moduledoc false
  def conn(:get, _path), do: %Plug.Conn{}
end

defmodule StandIn.Settings do
  @moduledoc false

  # The digest manifest is read only if it is configured, and only here.
  def load(endpoint, settings) do
    latest =
      with path when is_binary(path) <- settings[:cache_static_manifest] do
        json = File.read!(Application.app_dir(settings[:otp_app], path))
        [_, section] = Regex.run(~r/"latest": \{(.*?)\}/s, json)
        Map.new(Regex.scan(~r/"(.*?)": "(.*?)"/, section), fn [_, name, file] -> {name, file} end)
      end

    :persistent_term.put(endpoint, Map.new([{:cache_static_manifest_latest, latest} | settings]))
  end

  def get(endpoint, key), do: :persistent_term.get(endpoint)[key]

  # `static_url` replaces `url` whole, so its path does not default to that one's.
  def static(endpoint), do: get(endpoint, :static_url) || get(endpoint, :url) || []

  def origin(endpoint) do
    url = Map.merge(%{scheme: "http", host: "localhost", port: 80}, Map.new(static(endpoint)))
    URI.to_string(%URI{scheme: url.scheme, host: url.host, port: url.port})
  end

  def lookup(endpoint, path) do
    path =~ ~r{^/(?!/)[^\\]*$} || raise ArgumentError, "not a static path"
    file = get(endpoint, :cache_static_manifest_latest)[String.trim_leading(path, "/")]
    query = if get(endpoint, :cache_manifest_skip_vsn), do: "", else: "?vsn=d"
    if file, do: {"/" <> file <> query, "sha512-" <> Base.encode64(file)}, else: {path, nil}
  end
end

defmodule Phoenix.Endpoint do
  @moduledoc false
  alias StandIn.Settings

  defmacro __using__(otp_app: app) do
    quote do
      import Phoenix.Endpoint, only: [plug: 1]
      @before_compile Phoenix.Endpoint

      def child_spec(options), do: %{id: __MODULE__, start: {__MODULE__, :start_link, [options]}}

      def start_link(options \\ []) do
        config_change([{__MODULE__, options}], [])
        Agent.start_link(fn -> nil end)
      end

      def config_change(changed, _removed),
        do: Settings.load(__MODULE__, [{:otp_app, unquote(app)} | changed[__MODULE__]])

      def config(key, default \\ nil), do: Settings.get(__MODULE__, key) || default
      def static_url, do: Settings.origin(__MODULE__)
      def static_lookup(path), do: Settings.lookup(__MODULE__, path)
      def static_integrity(path), do: elem(static_lookup(path), 1)

      def static_path(path) do
        [file | fragment] = String.split(path, "#", parts: 2)
        prefix = Settings.static(__MODULE__)[:path] || ""
        Enum.join([prefix <> elem(static_lookup(file), 0) | fragment], "#")
      end

      def call(conn, _options), do: only_plug(conn)
      defoverridable call: 2
    end
  end

  defmacro plug(name), do: quote(do: defp(only_plug(conn), do: unquote(name)(conn, [])))

  # The error page is rendered outside any `call/2` that the endpoint's own body defines.
  defmacro __before_compile__(_env) do
    quote do
      defoverridable call: 2

      def call(conn, options) do
        super(Plug.Conn.put_private(conn, :phoenix_endpoint, __MODULE__), options)
      rescue
        error ->
          {:safe, html} = config(:render_errors)[:formats][:html].render("500.html", %{})
          conn = Plug.Conn.put_resp_header(conn, "content-type", "text/html; charset=utf-8")
          Plug.Conn.send_resp(conn, 500, html)
          reraise error, __STACKTRACE__
      end
    end
  end
end

defmodule Phoenix.VerifiedRoutes do
  @moduledoc false
  # What `url(~p"...")` compiles to.
  def static_url(endpoint, path) do
    origin = endpoint.static_url()
    origin <> endpoint.static_path(path)
  end
end

defmodule Phoenix.LiveView.Socket do
  @moduledoc false
  defstruct [:endpoint, :transport_pid, :view, private: %{}]
end

defmodule Phoenix.LiveView.Rendered do
  @moduledoc false
  defstruct [:static, :dynamic]
end

defmodule Phoenix.HTML.Safe do
  @moduledoc false
  # A template's expressions run when it is turned into text, not when it is called.
  def to_iodata(%Phoenix.LiveView.Rendered{static: [first | rest], dynamic: run}),
    do: [first | Enum.zip_with(run.(false), rest, &[&1, &2])]
end

defmodule Phoenix.LiveView do
  @moduledoc false
  def static_changed?(socket) do
    latest = socket.endpoint.config(:cache_static_manifest_latest)
    endings = Map.keys(latest || %{}) ++ Map.values(latest || %{})

    files =
      for url <- socket.private.connect_params["_track_static"], do: hd(String.split(url, "?"))

    latest != nil and Enum.any?(files, &(not String.ends_with?(&1, endings)))
  end
end
