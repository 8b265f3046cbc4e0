defmodule Site do
  @moduledoc false
  # An application in a temporary folder, whose requests run any function.

  use ExUnit.CaseTemplate
  alias Plug.Conn

  defmodule Endpoint do
    use Phoenix.Endpoint, otp_app: :my_app
    use AssetMap.Phoenix, resolver: MyApp.Assets

    plug(:respond)
    defp respond(conn, _options), do: conn.private.respond.(conn)
  end

  defmodule StockEndpoint do
    use Phoenix.Endpoint, otp_app: :my_app

    plug(:respond)
    defp respond(conn, _options), do: conn
  end

  defmodule ErrorHTML do
    def render("500.html", _assigns), do: {:safe, Process.get(:error_page).()}
  end

  using do
    quote do
      import Site
      import AssetMap.Phoenix
      alias Site.{Endpoint, StockEndpoint}
    end
  end

  setup do
    code = Path.join(AssetMap.Build.folder(), "my_app/ebin")
    File.mkdir_p!(code)
    Code.prepend_path(code)
    on_exit(fn -> Code.delete_path(code) end)
  end

  def file(path), do: Application.app_dir(:my_app, path)

  def write(path, text) do
    File.mkdir_p!(Path.dirname(file(path)))
    File.write!(file(path), text)
  end

  @doc "A build whose URLs carry the hash `aaaa000N`."
  def build(number, prefix \\ "") do
    url = &~s("#{prefix}/assets/#{&1}-aaaa000#{number}.#{&2}")
    shared = "#{url.("rt", "js")}, #{url.("shared", "css")}"

    write("priv/static/manifest.json", """
    {"assets/app.js": {"src": #{url.("app", "js")}, "integrity": "sha512-AAAA"},
     "assets/i.svg": #{url.("i", "svg")},
     "entrypoints": {"app": [#{shared}, #{url.("app", "js")}],
                     "form": [#{shared}, #{url.("form", "js")}, #{url.("form", "css")}]}}
    """)
  end

  @doc "Writes what `mix phx.digest` would, with a hash that repeats one digit."
  def digest(names, digit, path \\ "priv/static/cache_manifest.json") do
    files = for name <- names, do: {name, digested(name, digit)}
    latest = Enum.map_join(files, ", ", fn {name, file} -> ~s("#{name}": "#{file}") end)

    digests =
      Enum.map_join(files, ", ", fn {_, file} ->
        ~s("#{file}": {"sha512": "#{Base.encode64(file)}"})
      end)

    write(path, ~s({"latest": {#{latest}}, "digests": {#{digests}}, "version": 1}))
    path
  end

  def digested(name, digit),
    do: "#{Path.rootname(name)}-#{String.duplicate("#{digit}", 32)}#{Path.extname(name)}"

  @doc "Starts the resolver, then the endpoint and its stock twin. Any earlier ones are stopped."
  def start(settings \\ [], options \\ []) do
    Enum.each([Endpoint, StockEndpoint, MyApp.Assets], &stop_supervised/1)
    source = file("priv/static/manifest.json")
    defaults = [name: MyApp.Assets, source: source, lazy: true, poll_interval_ms: 0]
    start_supervised!({AssetMap, Keyword.merge(defaults, options)})
    settings = [render_errors: [formats: [html: ErrorHTML], layout: false]] ++ settings
    for endpoint <- [Endpoint, StockEndpoint], do: start_supervised!({endpoint, settings})
  end

  def request(respond),
    do: Endpoint.call(Conn.put_private(Plug.Test.conn(:get, "/"), :respond, respond), [])

  @doc "The body that is sent for a page."
  def get(render, type \\ "text/html; charset=utf-8") do
    request(
      &(&1
        |> Conn.put_resp_header("content-type", type)
        |> Conn.send_resp(200, text(render.())))
    )

    elem(sent(), 2)
  end

  def sent do
    assert_received {reference, {_status, _headers, _body} = response}
                    when is_reference(reference)

    receive do: ({:plug_conn, :sent} -> nil), after: (0 -> nil)
    response
  end

  @doc "Runs a connected LiveView's mount in a process of its own, and then its render."
  def connect(tracked, mount, render \\ & &1) do
    socket = %Phoenix.LiveView.Socket{
      endpoint: Endpoint,
      transport_pid: self(),
      private: %{connect_params: %{"_track_static" => tracked}}
    }

    details = %{socket: socket, session: %{}, params: %{}, uri: nil}

    Task.await(
      Task.async(fn ->
        :telemetry.execute([:phoenix, :live_view, :mount, :start], %{}, details)
        mounted = mount.(socket)
        :telemetry.execute([:phoenix, :live_view, :mount, :stop], %{duration: 0}, details)
        render.(mounted)
      end)
    )
  end

  def text({:safe, html}), do: IO.iodata_to_binary(html)
  def text(parts) when is_list(parts), do: Enum.map_join(parts, &text/1)
  def text(text), do: text

  def urls(html), do: AssetMap.Build.urls({:safe, text(html)})

  @doc "The files that the text loads, without their hashes, and where its head ends."
  def outline(html) do
    for [found | parts] <- Regex.scan(~r{(\w+)-aaaa\d+(\.\w+)|</head>|x-assetmap}, text(html)),
        do: if(parts == [], do: found, else: Enum.join(parts))
  end
end
