defmodule AssetMap.Phoenix.ManualTest do
  use Site

  # What `mix phx.new` gives esbuild, which runs in `assets`.
  @generated ~w(js/app.js --bundle --target=es2022 --outdir=../priv/static/assets/js)

  defp snippets do
    manual = File.read!(Path.expand("../../../../docs/phoenix.md", __DIR__))
    List.flatten(Regex.scan(~r/```\w+\n(.*?)\n```/s, manual, capture: :all_but_first))
  end

  defp esbuild(arguments, code) do
    write("assets/js/app.js", code)
    arguments = @generated ++ String.split(arguments) ++ ["--log-level=error"]
    assert System.cmd("esbuild", arguments, cd: file("assets")) == {"", 0}
  end

  test "the set-up gives a generated application hashed URLs, and the helpers their tags" do
    [arguments, child, line, template, router] = snippets()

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
