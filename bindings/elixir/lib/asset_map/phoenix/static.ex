defmodule AssetMap.Phoenix.Static do
  @moduledoc false
  # The answers to an endpoint's static_* calls.

  alias AssetMap.Phoenix.{Build, Document, Paths, Prefix, Tracking}

  @type lookup :: {String.t(), String.t() | nil}

  @doc "Gives the path without the endpoint's prefix, which Phoenix adds."
  @spec lookup(module, String.t(), lookup) :: lookup
  def lookup(endpoint, path, stock) do
    if asset = asset(endpoint, path) do
      {Prefix.strip(asset.url, Prefix.path(endpoint)), asset.integrity}
    else
      Tracking.note_outsider(endpoint, path)
      stock
    end
  end

  @doc "A path, unless the file is on another origin than the endpoint's static files."
  @spec path(module, String.t()) :: String.t() | nil
  def path(endpoint, path) do
    if asset = asset(endpoint, path), do: asset.url
  end

  @doc """
  Whether `static_path/1` must give the origin in place of `static_url/0`. `url(~p"...")` joins the
  two, and does not tell the latter the file, which may be on a dev server or the build's own host.
  """
  @spec chooses_origin?(module) :: boolean
  def chooses_origin?(endpoint) do
    case Document.pinned_build(endpoint) do
      %Build{has_other_origin?: false} ->
        false

      # The caller comes first, since working out a build asks the endpoint for its origin.
      _ ->
        called_to_join?(endpoint) and
          match?({:ok, %Build{has_other_origin?: true}}, Document.build(endpoint))
    end
  end

  defp called_to_join?(endpoint) do
    {:current_stacktrace, frames} = Process.info(self(), :current_stacktrace)
    callers = Enum.drop_while(frames, &(elem(&1, 0) in [Process, __MODULE__, endpoint]))
    match?([{Phoenix.VerifiedRoutes, :static_url, 2, _} | _], callers)
  end

  @spec with_origin(module, String.t()) :: String.t()
  def with_origin(endpoint, url) do
    case {Prefix.split(url), Document.build(endpoint)} do
      {{"", path}, {:ok, build}} -> build.origin <> path
      _ -> url
    end
  end

  defp asset(endpoint, "/" <> rest = path) when rest != "" do
    case Document.build(endpoint) do
      {:ok, build} -> Paths.asset(endpoint, build, path)
      # As in Phoenix, a missing manifest is logged and never fatal.
      {:error, _} -> nil
    end
  end

  defp asset(_endpoint, _path), do: nil
end
