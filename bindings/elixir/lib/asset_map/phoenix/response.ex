defmodule AssetMap.Phoenix.Response do
  @moduledoc false
  # Finishes a document's text. Plug and Phoenix.HTML are called by `apply`, as they come with
  # Phoenix and are no dependencies of this library.

  alias AssetMap.Phoenix.Document

  @mark "text/x-assetmap"

  @spec serve(module, conn, (conn -> result)) :: result when conn: term, result: term
  def serve(endpoint, %{__struct__: Plug.Conn, state: state} = conn, call)
      when state in [:unset, :set] do
    conn = apply(Plug.Conn, :register_before_send, [conn, &before_send(endpoint, &1)])
    Document.within(endpoint, :whole, fn -> call.(conn) end)
  end

  def serve(endpoint, conn, call), do: Document.within(endpoint, :in_order, fn -> call.(conn) end)

  defp before_send(endpoint, %{state: :set_chunked} = conn) do
    Document.write_in_order(endpoint)
    conn
  end

  defp before_send(endpoint, %{state: :set, resp_body: body} = conn) do
    if html?(conn), do: put_finished(endpoint, conn, IO.iodata_to_binary(body)), else: conn
  end

  defp before_send(_endpoint, conn), do: conn

  defp put_finished(endpoint, conn, html) do
    case finish(endpoint, html) do
      ^html ->
        conn

      finished ->
        headers = List.keydelete(conn.resp_headers, "content-length", 0)
        %{conn | resp_body: finished, resp_headers: headers}
    end
  end

  defp html?(%{resp_headers: headers}) do
    {_, type} = List.keyfind(headers, "content-type", 0, {nil, ""})

    String.starts_with?(String.downcase(type), ["text/html", "application/xhtml+xml"]) and
      not List.keymember?(headers, "content-encoding", 0)
  end

  # A page that called no helper is left alone, unless a cache brought it a mark.
  defp finish(endpoint, html) do
    if Document.has_page?(endpoint) or expandable_mark?(endpoint, html),
      do: AssetMap.finish(Document.page(endpoint), html),
      else: html
  end

  defp expandable_mark?(endpoint, html),
    do: String.contains?(html, @mark) and match?({:ok, _}, Document.build(endpoint))

  @doc "Finishes the HTML in whatever `render` gives."
  @spec finish_result(module, (-> term)) :: term
  def finish_result(endpoint, render) do
    case render.() do
      # HEEx runs its expressions only now.
      %{__struct__: Phoenix.LiveView.Rendered} = template ->
        iodata = apply(Phoenix.HTML.Safe, :to_iodata, [template])
        {:safe, finish(endpoint, IO.iodata_to_binary(iodata))}

      {:safe, iodata} ->
        {:safe, finish(endpoint, IO.iodata_to_binary(iodata))}

      result when is_tuple(result) ->
        result |> Tuple.to_list() |> Enum.map(&finish_part(endpoint, &1)) |> List.to_tuple()

      result when is_map(result) ->
        :maps.map(fn _key, part -> finish_part(endpoint, part) end, result)

      result ->
        finish_part(endpoint, result)
    end
  end

  # Text with no script or stylesheet, such as a subject line, is not the document.
  defp finish_part(endpoint, part) when is_binary(part) or is_list(part) do
    text = to_binary(part)

    if text && String.contains?(text, ["<script", "<link", "</head>"]),
      do: with(^text <- finish(endpoint, text), do: part),
      else: part
  end

  defp finish_part(_endpoint, part), do: part

  defp to_binary(part) do
    IO.iodata_to_binary(part)
  rescue
    ArgumentError -> nil
  end
end
