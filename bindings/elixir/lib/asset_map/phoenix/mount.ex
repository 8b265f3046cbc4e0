defmodule AssetMap.Phoenix.Mount do
  @moduledoc false
  # Learns what a page tracks while its LiveView mounts. LiveView does not tell the endpoint, and its
  # telemetry events are the only hook that needs no set-up.

  @events for step <- [:start, :stop, :exception], do: [:phoenix, :live_view, :mount, step]

  @spec listen() :: :ok
  def listen do
    # Phoenix brings it. A direct call would make it a dependency of every application.
    if Code.ensure_loaded?(:telemetry),
      do: apply(:telemetry, :attach_many, [__MODULE__, @events, &__MODULE__.on_event/4, nil])

    :ok
  end

  @doc "The URLs of the page's `phx-track-static` tags, while a LiveView mounts; else `nil`."
  @spec tracked() :: [String.t()] | nil
  def tracked, do: Process.get(__MODULE__)

  # A handler that raises is detached for all, and the client writes the parameters.
  @spec on_event([atom], map, map, nil) :: term
  def on_event([_, _, _, :start], _measurements, %{socket: socket}, nil) do
    urls =
      case socket do
        %{private: %{connect_params: %{"_track_static" => urls}}} when is_list(urls) -> urls
        _ -> []
      end

    Process.put(__MODULE__, Enum.filter(urls, &(is_binary(&1) and String.valid?(&1))))
  end

  def on_event(_end, _measurements, _details, nil), do: Process.delete(__MODULE__)
end
