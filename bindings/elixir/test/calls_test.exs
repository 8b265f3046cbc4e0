defmodule AssetMap.CallsTest do
  @moduledoc "tests/corpus and the table of calls: see tests/calls/README.md."
  use ExUnit.Case, async: true

  for calls <- ["corpus", "table"] do
    test "every call of the #{calls}" do
      script = Path.expand("../../../tests/calls/script.py", __DIR__)
      {output, 0} = System.cmd("python3", [script, unquote(calls)])
      lines = String.split(output, "\n", trim: true)
      assert length(lines) > 50

      for line <- lines do
        [operation, expected | arguments] = line |> String.split("\t") |> Enum.map(&URI.decode/1)
        actual = answer(operation, arguments)

        case expected do
          "~" <> prefixes -> assert String.starts_with?(actual, String.split(prefixes, "|")), line
          _ -> assert {operation, arguments, actual} == {operation, arguments, expected}
        end
      end
    end
  end

  defp answer(operation, arguments) do
    case operation do
      "page." <> function -> call(Process.get(:page), function, arguments)
      function -> call(Process.get(:resolver), function, arguments)
    end
    |> show()
  rescue
    error in AssetMap.Error -> show({:error, error})
  end

  defp call(_, "open", [path, _json | pairs]) do
    remember(
      :resolver,
      AssetMap.open(if(path != "", do: path), Enum.map(pairs, &option(String.split(&1, "="))))
    )
  end

  defp call(_, "open_sources", pairs) do
    sources = for [path, url] <- Enum.chunk_every(pairs, 2), do: %{path: path, base_url: url}
    remember(:resolver, AssetMap.open(sources))
  end

  defp call(target, "page", [nonce | rest]) do
    options = [nonce: nonce, asset_host: List.first(rest), whole: "whole" in rest]
    remember(:page, AssetMap.page(target, options))
  end

  defp call(target, "require", names), do: AssetMap.require_entry(target, names)
  defp call(target, "inferred", [name]), do: AssetMap.entry!(target, name).inferred

  defp call(target, "link_header", [budget]),
    do: AssetMap.link_header(target, max_bytes: String.to_integer(budget))

  defp call(target, function, arguments) do
    {flags, names} = Enum.split_with(arguments, &String.starts_with?(&1, ["+", "-", "="]))

    arguments =
      cond do
        String.ends_with?(function, "_tags") -> [names, Enum.map(flags, &attribute/1)]
        String.ends_with?(function, "_tag") -> [Enum.map(flags, &attribute/1)]
        true -> arguments
      end

    apply(AssetMap, String.to_atom(function), [target | arguments])
  end

  defp option(["entries", name, assets]), do: {:entries, %{name => String.split(assets, ",")}}
  defp option(["static_folders", folder, url]), do: {:static_folders, %{folder => url}}

  defp option([name, value]),
    do: {String.to_atom(name), Map.get(%{"true" => true, "false" => false}, value, value)}

  defp attribute("+" <> name), do: {name, true}
  defp attribute("-" <> name), do: {name, false}
  defp attribute("=" <> pair), do: pair |> String.split("=", parts: 2) |> List.to_tuple()

  defp remember(key, result) do
    with {:ok, value} <- result do
      Process.put(key, value)
      :ok
    end
  end

  defp show(:ok), do: ""
  defp show(nil), do: "(none)"
  defp show({tag, value}) when tag in [:ok, :safe], do: show(value)
  defp show({:error, error}), do: "!#{Macro.camelize(to_string(error.kind))}: #{error.message}"
  defp show(lines) when is_list(lines), do: Enum.join(lines, "\n")

  defp show(%AssetMap.Asset{} = asset),
    do:
      [asset.url, asset.integrity, asset.module && "module"]
      |> Enum.filter(& &1)
      |> Enum.join(" ")

  defp show(%AssetMap.Status{} = status),
    do: "#{status.generation} #{status.format} #{status.reload} #{length(status.warnings)}"

  defp show(%AssetMap.Entry{} = entry) do
    lists = [script: entry.scripts, style: entry.styles, preload: entry.preloads]
    show(for {role, assets} <- lists, asset <- assets, do: "#{role} #{show(asset)}")
  end

  defp show(other), do: to_string(other)
end
