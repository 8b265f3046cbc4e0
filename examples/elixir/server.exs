# Serves a page that loads the shared front end, with OTP's own web server.
defmodule Example do
  require EEx
  require Record

  Record.defrecordp(:request, :mod, Record.extract(:mod, from_lib: "inets/include/httpd.hrl"))
  EEx.function_from_file(:defp, :layout, Path.join(__DIR__, "page.html.eex"), [:page])

  # The callback of an :httpd module. Other paths go on to the static files.
  def unquote(:do)(request(request_uri: ~c"/")) do
    nonce = Base.encode16(:crypto.strong_rand_bytes(16))
    html = layout(AssetMap.page!(Example.Assets, nonce: nonce))
    policy = ~c"script-src 'nonce-#{nonce}' 'strict-dynamic'; style-src 'nonce-#{nonce}'"

    headers = [
      code: 200,
      content_length: ~c"#{byte_size(html)}",
      "content-security-policy": policy
    ]

    {:break, response: {:response, headers, [html]}}
  end

  def unquote(:do)(request(data: data)), do: {:proceed, data}

  # Phoenix's templates do this themselves.
  defp raw({:safe, html}), do: html
end

public = System.fetch_env!("PUBLIC_DIR")

{:ok, _} =
  Supervisor.start_link([{AssetMap, name: Example.Assets, source: public}],
    strategy: :one_for_one
  )

:ok = :inets.start()

{:ok, _} =
  :inets.start(:httpd,
    bind_address: {127, 0, 0, 1},
    port: String.to_integer(System.fetch_env!("PORT")),
    server_name: ~c"example",
    server_root: to_charlist(public),
    document_root: to_charlist(public),
    modules: [Example, :mod_get],
    mime_types: [
      {~c"js", ~c"text/javascript"},
      {~c"css", ~c"text/css"},
      {~c"svg", ~c"image/svg+xml"}
    ]
  )

Process.sleep(:infinity)
