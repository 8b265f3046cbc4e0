defmodule AssetMap.Phoenix.Static do
  @moduledoc false
  # The answers to an endpoint's static_* calls.

  import AssetMap.Phoenix.Prefix, only: [file: 1]
  alias AssetMap.Asset
  alias AssetMap.Phoenix.{Build, Digests, Document, Prefix, Tracking}

  @type lookup :: {String.t(), String.t() | nil}

  @doc "Gives the path without the endpoint's prefix, which Phoenix adds."
  @spec lookup(module, String.t(), lookup) :: lookup
  def lookup(endpoint, path, stock) do
    case asset(endpoint, path) do
      nil ->
        Tracking.note_outsider(endpoint, path)
        stock

      asset ->
        {without_prefix(asset.url, Prefix.path(endpoint)), asset.integrity}
    end
  end

  defp without_prefix(url, prefix), do: String.replace_prefix(url, prefix <> "/", "/")

  @doc "A path, unless the file is on another origin than the endpoint's static files."
  @spec path(module, String.t()) :: String.t() | nil
  def path(endpoint, path), do: with(%Asset{url: url} <- asset(endpoint, path), do: url)

  @doc """
  Whether `static_path/1` must give the origin in place of `static_url/0`. `url(~p"...")` joins the
  two, and does not tell the latter the file, which may be on a dev server or the build's own host.
  """
  @spec chooses_origin?(module) :: boolean
  def chooses_origin?(endpoint) do
    {:current_stacktrace, frames} = Process.info(self(), :current_stacktrace)
    callers = Enum.drop_while(frames, &(elem(&1, 0) in [Process, __MODULE__, endpoint]))

    match?([{Phoenix.VerifiedRoutes, :static_url, 2, _} | _], callers) and
      match?({:ok, %Build{has_other_origin?: true}}, Document.build(endpoint))
  end

  @spec with_origin(module, String.t()) :: String.t()
  def with_origin(endpoint, url) do
    case {Prefix.split(url), Document.build(endpoint)} do
      {{"", path}, {:ok, build}} -> build.origin <> path
      _ -> url
    end
  end

  defp asset(endpoint, "/" <> rest = path) when rest != "" do
    with true <- String.valid?(path) and not String.starts_with?(rest, "/"),
         false <- String.contains?(path, "\\"),
         {:ok, build} <- Document.build(endpoint),
         %Asset{} = asset <- find(build.page, path),
         false <- left_to_phoenix?(endpoint, build, path, asset) do
      %{asset | url: without_prefix(asset.url, build.origin)}
    else
      # As in Phoenix, a missing manifest is logged and never fatal.
      _ -> nil
    end
  end

  defp asset(_endpoint, _path), do: nil

  defp find(page, path), do: AssetMap.asset(page, path) || find_by_folder(page, "", path)

  # `~p` takes only paths under `statics`, and bundlers name a file from their own folder down. So
  # `/assets/js/app.js` finds `js/app.js` or `app.js`, if that file is in `/assets/js`.
  defp find_by_folder(page, folder, "/" <> path) do
    with [step, name] <- :binary.split(path, "/"),
         ^step <- file(step) do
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
