defmodule AssetMap.Phoenix.DocumentTest do
  use Site
  alias Plug.Conn

  @with_form ~w(shared.css form.css </head> rt.js app.js form.js)

  setup do
    build(1)
    start()
    :ok
  end

  # A HEEx layout runs its own expressions before those of its content.
  defp layout(content) do
    {styles, scripts} = {style_tags(Endpoint, "app"), script_tags(Endpoint, "app")}
    text(["<html><head>", styles, "</head><body>", content.(), scripts, "</body></html>"])
  end

  defp form, do: [style_tags(Endpoint, "form"), script_tags(Endpoint, "form")]

  defp nonces(html),
    do:
      for(
        [tag] <- Regex.scan(~r/<(?:link|script).*?>/, text(html)),
        uniq: true,
        do: tag =~ ~s(nonce="n")
      )

  test "a controller's template requires an entry after its layout has run" do
    assert outline(get(fn -> layout(fn -> require_entry(Endpoint, "form") end) end)) == @with_form

    unprinted = fn -> with {:safe, _} <- require_entry(Endpoint, "form"), do: "" end
    assert outline(get(fn -> layout(unprinted) end)) == @with_form
  end

  test "an error page is a document, with the nonce and without the failed page's entries" do
    for {content, expected} <- [
          {fn -> require_entry(Endpoint, "form") end, @with_form},
          {fn -> "" end, ~w(shared.css </head> rt.js app.js)}
        ] do
      Process.put(:error_page, fn -> layout(content) end)

      assert_raise RuntimeError, fn ->
        request(fn _conn ->
          put_nonce(Endpoint, "n")
          require_entry(Endpoint, "form")
          raise "in the template"
        end)
      end

      assert {500, _, html} = sent()
      assert {outline(html), nonces(html)} == {expected, [true]}
    end
  end

  test "a dead LiveView runs before its layout, and shared styles stay in the head" do
    html = get(fn -> with component <- form(), do: layout(fn -> component end) end)
    assert outline(html) == ~w(shared.css </head> form.css rt.js form.js app.js)

    html = get(fn -> with mark <- require_entry(Endpoint, "form"), do: layout(fn -> mark end) end)
    assert outline(html) == @with_form
  end

  test "a connected LiveView loses no file, and has its page's nonce" do
    request(fn conn ->
      assert live_session(conn) == %{}
      put_nonce(Endpoint, "n")
      Process.put(:session, live_session(conn))
      conn
    end)

    render = fn _ -> [require_entry(Endpoint, "app"), form(), form()] end
    hand_on = fn session -> &({:cont, _} = on_mount(:default, %{}, session, &1)) end

    nested =
      connect([], hand_on.(Process.get(:session)), fn {:cont, socket} -> live_session(socket) end)

    assert nonces(connect([], hand_on.(%{}), render)) == [false]

    for html <- [
          connect([], hand_on.(Process.get(:session)), render),
          connect([], hand_on.(nested), render),
          connect([], fn _ -> put_nonce(Endpoint, "n") end, render)
        ] do
      files = ~w(shared.css form.css rt.js form.js)
      assert {outline(html), nonces(html)} == {files ++ files, [true]}
    end
  end

  test "put_nonce keeps what was required, and reaches the tags that were written" do
    html =
      get(fn ->
        require_entry(Endpoint, "form")
        tap(layout(fn -> "" end), fn _ -> put_nonce(Endpoint, "n") end)
      end)

    assert {outline(html), nonces(html)} == {@with_form, [true]}
    assert nonces(get(fn -> form() end)) == [false]
  end

  test "a request keeps one version" do
    html =
      get(fn ->
        image = ~s(<img src="#{Endpoint.static_path("/assets/i.svg")}">)
        build(2)
        layout(fn -> [image, require_entry(Endpoint, "form")] end)
      end)

    assert Enum.map(urls(html), &(&1 =~ ~r/aaaa0001.*vsn=d$/)) == List.duplicate(true, 6)
    assert Endpoint.static_path("/assets/i.svg") == "/assets/i-aaaa0002.svg?vsn=d"
  end

  test "a cached fragment keeps its entry" do
    get(fn -> tap("", fn _ -> Process.put(:cached, require_entry(Endpoint, "form")) end) end)
    cached = Process.get(:cached)
    assert outline(get(fn -> layout(fn -> cached end) end)) == @with_form
    assert outline(get(fn -> cached end)) == ~w(shared.css form.css rt.js form.js)
  end

  test "styles for print do not take the required ones" do
    html =
      get(fn ->
        require_entry(Endpoint, "form")
        ["<head>", style_tags(Endpoint, "app", %{"media" => "print"}), "</head>"]
      end)

    assert [_] = Regex.scan(~r/media="print"/, html)
    assert outline(html) == ~w(shared.css shared.css form.css </head> rt.js form.js)
  end

  test "a mail inside a page is a document of its own, in any wrapping" do
    mail = fn -> layout(fn -> require_entry(Endpoint, "form") end) end
    template = %Phoenix.LiveView.Rendered{static: ["", ""], dynamic: fn _ -> [mail.()] end}

    page =
      get(fn ->
        layout(fn ->
          assert {:ok, in_tuple} = with_document(Endpoint, fn -> {:ok, [mail.()]} end)

          assert %URI{host: "Subject", query: [1.5], path: in_struct} =
                   with_document(Endpoint, fn ->
                     %URI{host: "Subject", query: [1.5], path: mail.()}
                   end)

          others = [mail, fn -> {:safe, mail.()} end, fn -> template end]

          for html <- [in_tuple, in_struct | Enum.map(others, &with_document(Endpoint, &1))],
              do: assert(outline(html) == @with_form)

          ""
        end)
      end)

    assert outline(page) == ~w(shared.css </head> rt.js app.js)
  end

  test "a chunked response is written in order" do
    request(fn conn ->
      require_entry(Endpoint, "form")
      conn = Conn.send_chunked(conn, 200)
      assert outline(layout(fn -> require_entry(Endpoint, "app") end)) == @with_form
      assert text(form()) == ""
      conn
    end)
  end

  test "HTML inside another response loses no file" do
    render = fn ->
      with {:safe, _} <- require_entry(Endpoint, "form"), do: layout(fn -> "" end)
    end

    assert outline(get(render, "application/json")) == @with_form
  end

  test "a response that asked for nothing is sent as it is, with or without a manifest" do
    twice =
      String.duplicate(~s(<script src="#{Endpoint.static_path("/assets/app.js")}"></script>), 2)

    assert get(fn -> twice end) == twice
    start([], source: file("absent.json"))
    assert get(fn -> twice <> "text/x-assetmap" end) == twice <> "text/x-assetmap"
    assert_raise AssetMap.Error, ~r/absent.json/, fn -> script_tags(Endpoint, "app") end
  end

  test "a stated length goes with the old body, and a compressed body stays" do
    respond = fn header ->
      request(fn conn ->
        conn
        |> Conn.put_resp_header("content-type", "text/html")
        |> Conn.put_resp_header(header, "1")
        |> Conn.send_resp(200, with({:safe, _} <- require_entry(Endpoint, "form"), do: "x"))
      end)

      sent()
    end

    {200, headers, html} = respond.("content-length")
    assert {List.keyfind(headers, "content-length", 0), length(urls(html))} == {nil, 4}
    assert {200, _, "x"} = respond.("content-encoding")
  end
end
