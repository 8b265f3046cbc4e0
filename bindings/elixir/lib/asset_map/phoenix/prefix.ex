defmodule AssetMap.Phoenix.Prefix do
  @moduledoc false
  # What goes before a build's root-relative URLs.

  alias AssetMap.Phoenix.Build

  @doc "What Phoenix puts before a static file: this origin, and `path/1`."
  @spec origin(module) :: String.t()
  def origin(endpoint),
    do: if(function_exported?(endpoint, :static_url, 0), do: endpoint.static_url(), else: "")

  @spec path(module) :: String.t()
  def path(endpoint), do: String.replace_suffix(endpoint.static_path("/"), "/", "")

  @doc "The endpoint's own settings win, and the resolver's `asset_host` fills in what they lack."
  @spec for_build(module, AssetMap.Page.t(), String.t()) :: String.t()
  def for_build(endpoint, page, asset_host) do
    path = path(endpoint)
    {own_origin, own_path} = split(String.trim_trailing(asset_host, "/"))
    has_cdn? = endpoint.config(:static_url)[:host] != nil

    path =
      cond do
        path == "" -> own_path
        built_with?(AssetMap.page!(page, asset_host: ""), path) -> ""
        true -> path
      end

    cond do
      has_cdn? -> origin(endpoint) <> path
      own_origin != "" -> asset_host
      true -> path
    end
  end

  # A bundler that loads chunks itself must be given the prefix too, and then writes it.
  defp built_with?(page, path) do
    folder = path <> "/"
    rooted = Enum.filter(Build.urls(page), &match?({"", _}, split(&1)))
    names = for name <- AssetMap.names(page), do: "/" <> String.trim_leading(name, "/")

    Enum.all?(rooted, &String.starts_with?(&1, folder)) and
      not Enum.any?(names, &String.starts_with?(&1, folder))
  end

  @doc "The URL without an origin or a path that it begins with."
  @spec strip(String.t(), String.t()) :: String.t()
  def strip(url, prefix), do: String.replace_prefix(url, prefix <> "/", "/")

  @doc "The URL without its query and fragment."
  @spec file(String.t()) :: String.t()
  def file(url), do: url |> :binary.split("#") |> hd() |> :binary.split("?") |> hd()

  @doc "The origin, which is empty for a path, and the rest."
  @spec split(String.t()) :: {String.t(), String.t()}
  def split("/" <> <<next, _::binary>> = path) when next != ?/, do: {"", path}
  def split(path) when path in ["", "/"], do: {"", path}

  def split(url) do
    case String.split(url, "/", parts: 4) do
      [scheme, "", host, path] -> {scheme <> "//" <> host, "/" <> path}
      _ -> {url, ""}
    end
  end
end
