defmodule AssetMap.Phoenix.ManualTest do
  use Site

  # What `mix phx.new` gives esbuild, which runs in `assets`.
  @generated ~w(js/app.js --bundle --target=es2022 --outdir=../priv/static/assets/js)

  @checkout Path.expand("../../../..", __DIR__)

  defp snippets(page \\ "phoenix") do
    manual = File.read!("#{@checkout}/docs/#{page}.md")
    List.flatten(Regex.scan(~r/```\w+\n(.*?)\n```/s, manual, capture: :all_but_first))
  end

  defp esbuild(arguments, code) do
    write("assets/js/app.js", code)
    arguments = @generated ++ String.split(arguments) ++ ["--log-level=error"]
    assert System.cmd("esbuild", arguments, cd: file("assets")) == {"", 0}
  end

  # As a release does, with the NIF that is being tested.
  defp package(dist) do
    [processor | _] = String.split(to_string(:erlang.system_info(:system_architecture)), "-")
    stage = file("assetmap-1-elixir")
    prebuilt = "#{stage}/prebuilt/#{processor}-linux/#{:erlang.system_info(:nif_version)}"
    Enum.each([prebuilt, "#{stage}/native", dist], &File.mkdir_p!/1)

    for part <- ~w(lib mix.exs),
        do: File.cp_r!("#{@checkout}/bindings/elixir/#{part}", "#{stage}/#{part}")

    File.cp!("#{@checkout}/Cargo.toml", "#{stage}/native/Cargo.toml")

    File.cp!(
      Application.app_dir(:assetmap, "priv/assetmap_nif.so"),
      "#{prebuilt}/assetmap_nif.so"
    )

    arguments = ["-czf", "#{dist}/assetmap-1-elixir.tar.gz", Path.basename(stage)]
    assert System.cmd("tar", arguments, cd: Path.dirname(stage)) == {"", 0}
  end

  @tag skip: :os.type() != {:unix, :linux}
  test "the prebuilt package installs" do
    [unpack, dependency | _] = snippets()
    package(file("site/dist"))
    write("site/manifest.json", ~s({"a.js": "/a-1.js"}))

    write("site/mix.exs", """
    defmodule Shop.MixProject do
      use Mix.Project
      def project, do: [app: :shop, version: "1.0.0", deps: [#{dependency}]]
    end
    """)

    script = ~s[#{unpack}\nmix run -e 'IO.puts(AssetMap.url!(AssetMap.open!("."), "a.js"))']
    options = [cd: file("site"), env: [{"MIX_BUILD_ROOT", nil}], stderr_to_stdout: true]
    assert {output, 0} = System.cmd("sh", ["-ec", script], options)
    assert String.ends_with?(output, "\n/a-1.js\n")
  end

  # The tests of the packages compile that one.
  test "the dependency on a checkout is the one on Elixir's page" do
    assert Enum.at(snippets(), 2) == hd(snippets("elixir"))
  end

  test "the child on Elixir's page finds a manifest in the folder" do
    build(1)
    start_supervised!(elem(Code.eval_string(List.last(snippets("elixir"))), 0))
    assert AssetMap.url!(MyApp.Assets, "assets/app.js") == "/assets/app-aaaa0001.js"
  end

  test "the set-up gives a generated application hashed URLs, and the helpers their tags" do
    [_unpack, _by_path, _by_git, arguments, child, line, template, router] = snippets()

    Code.eval_string("""
    defmodule MyAppWeb.Endpoint do
      use Phoenix.Endpoint, otp_app: :my_app
      #{line}
      plug :respond
      defp respond(conn, _options), do: conn
    end
    """)

    endpoint = Module.concat(MyAppWeb, "Endpoint")
    start_supervised!(elem(Code.eval_string(child), 0))
    start_supervised!({endpoint, code_reloader: true})
    assert endpoint.static_path("/assets/js/app.js") == "/assets/js/app.js"
    write("assets/js/form.js", "console.log('form')")

    for number <- 1..2 do
      esbuild(arguments <> " js/form.js", "console.log(#{number})")
      url = endpoint.static_path("/assets/js/app.js")
      assert [_, path] = Regex.run(~r"^(/assets/js/app-\w{8}\.js)\?vsn=d$", url)
      assert File.read!(file("priv/static" <> path)) =~ "console.log(#{number})"
    end

    eex = String.replace(template, ~r/<%= (.*?) %>/, "<%= elem(\\1, 1) %>")
    html = with_document(endpoint, fn -> EEx.eval_string(eex) end)
    assert ["/assets/js/app-" <> _, "/assets/js/form-" <> _] = urls(html)
    assert html =~ "defer phx-track-static"

    {:live_session, _, [_name, options, _routes]} = Code.string_to_quoted!(router)
    {[session: {module, function, []}, on_mount: hook], _} = Code.eval_quoted(options)
    put_nonce(endpoint, "n")
    session = apply(module, function, [%{private: %{phoenix_endpoint: endpoint}}])

    connected =
      Task.async(fn ->
        {:cont, _} = hook.on_mount(:default, %{}, session, %{endpoint: endpoint})
        text(script_tags(endpoint, "app"))
      end)

    assert Task.await(connected) =~ ~s(nonce="n")
  end
end
