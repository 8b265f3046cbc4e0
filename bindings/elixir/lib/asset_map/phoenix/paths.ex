defmodule AssetMap.Phoenix.Paths do
  @moduledoc false
  # Which file of a build a static path stands for.

  import AssetMap.Phoenix.Prefix, only: [file: 1]
  alias AssetMap.Asset
  alias AssetMap.Phoenix.{Build, Digests, Prefix}

  # Templates can ask for endless different paths.
  @most_remembered 10_000

  @doc "The file, without the endpoint's own origin, or `nil` for a path that is left to Phoenix."
  @spec asset(module, Build.t(), String.t()) :: Asset.t() | nil
  def asset(endpoint, %Build{dev_server?: true} = build, path), do: resolve(endpoint, build, path)

  def asset(endpoint, %Build{id: id, answers: answers} = build, path) do
    case :ets.lookup(answers, {id, path}) do
      [{_, asset}] ->
        asset

      [] ->
        asset = resolve(endpoint, build, path)
        if :ets.info(answers, :size) >= @most_remembered, do: :ets.delete_all_objects(answers)
        # A part of a larger binary would keep the whole alive.
        :ets.insert(answers, {{id, :binary.copy(path)}, asset})
        asset
    end
  end

  defp resolve(endpoint, build, path) do
    asset = if valid?(path), do: find(build.page, path)

    if asset && not left_to_phoenix?(endpoint, build, path, asset),
      do: %{asset | url: Prefix.strip(asset.url, build.origin)}
  end

  # Phoenix raises for the others, or gives them back as they are.
  defp valid?("//" <> _), do: false
  defp valid?(path), do: String.valid?(path) and not String.contains?(path, "\\")

  defp find(page, path), do: AssetMap.asset(page, path) || find_by_folder(page, "", path)

  # `~p` takes only paths under `statics`, and bundlers name a file from their own folder down. So
  # `/assets/js/app.js` finds `js/app.js` or `app.js`, if that file is in `/assets/js`.
  defp find_by_folder(page, folder, "/" <> path) do
    with [step, name] <- :binary.split(path, "/"),
         false <- String.contains?(step, ["?", "#"]) do
      asset = AssetMap.asset(page, "/" <> name)

      if asset && in_place?(asset.url, folder <> "/" <> path),
        do: asset,
        else: find_by_folder(page, folder <> "/" <> step, "/" <> name)
    else
      _ -> nil
    end
  end

  defp in_place?(url, path) do
    {url, path} = {file(url), file(path)}

    Path.extname(url) == Path.extname(path) and
      String.ends_with?(Path.dirname(url), Path.dirname(path))
  end

  # A dev server answers every name, but has none of the files that are only in priv/static.
  defp left_to_phoenix?(endpoint, %Build{dev_server?: true} = build, path, asset) do
    app = endpoint.config(:otp_app)

    app != nil and File.regular?(Application.app_dir(app, "priv/static" <> file(path))) and
      file(asset.url) not in Enum.map(Build.urls(build.page), &file/1)
  end

  defp left_to_phoenix?(_endpoint, %Build{ignores_digests?: true}, path, asset),
    do: String.ends_with?(file(asset.url), file(path)) or Digests.digested?(asset.url)

  defp left_to_phoenix?(_endpoint, _build, _path, _asset), do: false
end
