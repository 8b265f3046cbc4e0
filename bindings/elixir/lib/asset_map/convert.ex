defmodule AssetMap.Convert do
  @moduledoc false
  # Arguments to the NIF, and results from it. The numbers are those of assetmap.h.

  alias AssetMap.{Asset, Entry, Error, Status}

  @kinds %{
    1 => :asset_not_found,
    2 => :entry_not_found,
    3 => :manifest_not_found,
    4 => :invalid_manifest,
    5 => :build_not_ready,
    6 => :invalid_option
  }
  @invalid_utf8 101
  @bare 1
  @omitted 2
  @keyword 4

  @spec result(AssetMap.Nif.outcome(), (term -> value)) :: {:ok, value} | {:error, Error.t()}
        when value: term
  def result(outcome, convert \\ & &1)
  def result({:ok, value}, convert), do: {:ok, convert.(value)}
  def result({:error, details}, _convert), do: {:error, error(details)}

  @spec value!(AssetMap.Nif.outcome(), (term -> value)) :: value when value: term
  def value!(outcome, convert \\ & &1)
  def value!({:ok, value}, convert), do: convert.(value)
  def value!({:error, details}, _convert), do: raise(error(details))

  defp error({@invalid_utf8, message, _, _, _, _}), do: raise(ArgumentError, message)

  defp error({code, message, path, line, column, suggestions}) do
    %Error{
      kind: @kinds[code] || raise(message),
      message: message,
      path: path,
      line: nonzero(line),
      column: nonzero(column),
      suggestions: suggestions
    }
  end

  @spec asset(tuple | nil) :: Asset.t() | nil
  def asset(nil), do: nil
  def asset({url, integrity, module}), do: %Asset{url: url, integrity: integrity, module: module}

  @spec entry(tuple) :: Entry.t()
  def entry({scripts, styles, preloads, inferred}) do
    [scripts, styles, preloads] =
      for list <- [scripts, styles, preloads], do: Enum.map(list, &asset/1)

    %Entry{scripts: scripts, styles: styles, preloads: preloads, inferred: inferred}
  end

  @spec status(tuple) :: Status.t()
  def status({generation, format, sources, loaded_at, last_error, warnings, reload, dev_server}) do
    %Status{
      generation: generation,
      format: format,
      sources: sources,
      loaded_at: nonzero(loaded_at) && DateTime.from_unix!(loaded_at, :microsecond),
      last_error: last_error && error(last_error),
      warnings: warnings,
      reload: Map.fetch!(%{"poll" => :poll, "watch" => :watch, "off" => :off}, reload),
      dev_server: dev_server
    }
  end

  defp nonzero(0), do: nil
  defp nonzero(number), do: number

  @spec sources(AssetMap.source()) :: {:ok, [tuple]} | {:error, Error.t()}
  def sources(source) do
    sources = source |> List.wrap() |> Enum.map(&build/1)

    if :unusable in sources do
      message = "a source has other keys than path and base_url, or no path. Give it those"
      {:error, %Error{kind: :invalid_option, message: message}}
    else
      {:ok, sources}
    end
  end

  defp build(%{path: path, base_url: url} = build) when map_size(build) == 2, do: {path, url}
  defp build(%{path: path} = build) when map_size(build) == 1, do: {path, nil}
  defp build(%{}), do: :unusable
  defp build(path), do: {path, nil}

  @spec names(AssetMap.names()) :: [String.t()]
  def names(names), do: names |> List.wrap() |> Enum.map(&name/1)

  @spec name(AssetMap.name()) :: String.t()
  def name(name) when is_binary(name), do: name
  def name(name) when is_atom(name) and name != nil, do: Atom.to_string(name)

  @spec attributes(AssetMap.attributes()) :: [{String.t(), String.t(), non_neg_integer}]
  def attributes(attributes) do
    for {key, value} <- attributes do
      {text, flags} = attribute_value(value)
      {name(key), text, if(is_atom(key), do: flags + @keyword, else: flags)}
    end
  end

  defp attribute_value(true), do: {"", @bare}
  defp attribute_value(absent) when absent in [false, nil], do: {"", @omitted}

  defp attribute_value(value) when is_binary(value) or is_atom(value) or is_number(value),
    do: {to_string(value), 0}

  @doc "The options as the core's JSON. This Elixir has no encoder of its own."
  @spec options(Enumerable.t()) :: {:ok, binary} | {:error, Error.t()}
  def options(options) do
    {:ok, options |> Map.new() |> json() |> IO.iodata_to_binary()}
  catch
    {:unusable, value} ->
      {:error,
       %Error{
         kind: :invalid_option,
         message: "an option has the unusable value #{inspect(value)}"
       }}
  end

  defp json(nil), do: "null"
  defp json(value) when is_boolean(value) or is_integer(value), do: to_string(value)
  defp json(value) when is_atom(value), do: json(Atom.to_string(value))
  defp json([{_, _} | _] = pairs), do: json(Map.new(pairs))
  defp json(items) when is_list(items), do: [?[, Enum.map_intersperse(items, ?,, &json/1), ?]]

  defp json(map) when is_map(map) and not is_struct(map) do
    [?{, Enum.map_intersperse(map, ?,, fn {key, value} -> [json(key), ?:, json(value)] end), ?}]
  end

  defp json(text) when is_binary(text) do
    String.valid?(text) || throw({:unusable, text})
    [?", Regex.replace(~r/["\\\x00-\x1F]/, text, &("\\u00" <> Base.encode16(&1))), ?"]
  end

  defp json(other), do: throw({:unusable, other})
end
