defmodule AssetMap.Named do
  @moduledoc false
  # Holds a resolver under a name for as long as it runs. Lookups never pass through it.

  use GenServer

  @spec start_link(keyword) :: GenServer.on_start()
  def start_link(options) do
    GenServer.start_link(__MODULE__, options, name: Keyword.fetch!(options, :name))
  end

  @spec handle!(atom) :: reference
  def handle!(name), do: :persistent_term.get({__MODULE__, name}, nil) || unknown!(name)

  @doc "What the resolver was started with, and a table for adapters that ends with it."
  @spec context!(atom) :: {keyword, :ets.tid()}
  def context!(name),
    do: :persistent_term.get({__MODULE__, :context, name}, nil) || unknown!(name)

  @spec unknown!(atom) :: no_return
  defp unknown!(name) do
    raise ArgumentError,
          "no resolver is named #{inspect(name)}. Start one with {AssetMap, name: #{inspect(name)}, source: path}"
  end

  @impl true
  def init(options) do
    Process.flag(:trap_exit, true)
    {own, options} = Keyword.split(options, [:name, :source])

    case AssetMap.open(own[:source], options) do
      {:ok, resolver} ->
        table = :ets.new(__MODULE__, [:public, read_concurrency: true])
        :persistent_term.put({__MODULE__, :context, own[:name]}, {own ++ options, table})
        :persistent_term.put({__MODULE__, own[:name]}, resolver.handle)
        {:ok, own[:name]}

      {:error, error} ->
        {:stop, error}
    end
  end

  @impl true
  def terminate(_reason, name) do
    :persistent_term.erase({__MODULE__, name})
    :persistent_term.erase({__MODULE__, :context, name})
  end
end
