defmodule AssetMap.Phoenix.Live do
  @moduledoc false
  # What a connected LiveView knows of its page. It runs in a process of its own, long after the
  # request, and LiveView's mount events are the only hook there that needs no set-up.

  alias AssetMap.Phoenix.Document

  @nonce "assetmap_nonce"
  @events for step <- [:start, :stop], do: [:phoenix, :live_view, :mount, step]

  @spec listen() :: :ok
  def listen do
    # Phoenix brings it. A direct call would make it a dependency of every application.
    if Code.ensure_loaded?(:telemetry),
      do: apply(:telemetry, :attach_many, [__MODULE__, @events, &__MODULE__.on_event/4, nil])

    :ok
  end

  @spec session(module) :: %{String.t() => String.t()}
  def session(endpoint) do
    nonce = Document.nonce(endpoint)
    if nonce, do: %{@nonce => nonce}, else: %{}
  end

  @doc "The URLs of the page's `phx-track-static` tags, while a connected LiveView mounts."
  @spec tracked() :: [String.t()] | nil
  def tracked, do: Process.get(__MODULE__)

  # A handler that raises is detached for all, and the client writes the parameters.
  @spec on_event([atom], map, map, nil) :: term
  def on_event([_, _, _, :start], _measurements, %{socket: socket} = details, nil) do
    with %{private: %{connect_params: %{"_track_static" => [_ | _] = urls}}} <- socket,
         do: Process.put(__MODULE__, Enum.filter(urls, &(is_binary(&1) and String.valid?(&1))))

    with %{session: %{@nonce => nonce}} when is_binary(nonce) <- details,
         %{endpoint: endpoint, transport_pid: pid} when is_pid(pid) <- socket,
         do: Document.put_nonce(endpoint, nonce)
  end

  def on_event(_stop, _measurements, _details, nil), do: Process.delete(__MODULE__)
end
