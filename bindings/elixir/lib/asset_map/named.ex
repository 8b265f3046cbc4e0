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

  @typedoc "Its options, and two tables for adapters: one that is kept, and one that may be emptied."
  @type context :: %{options: keyword, table: :ets.tid(), cache: :ets.tid()}

  @spec context!(atom) :: context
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
        context = %{options: own ++ options, table: new_table(), cache: new_table()}
        :persistent_term.put({__MODULE__, :context, own[:name]}, context)
        :persistent_term.put({__MODULE__, own[:name]}, resolver.handle)
        {:ok, own[:name]}

      {:error, error} ->
        {:stop, error}
    end
  end

  defp new_table, do: :ets.new(__MODULE__, [:public, read_concurrency: true])

  @impl true
  def terminate(_reason, name) do
    :persistent_term.erase({__MODULE__, name})
    :persistent_term.erase({__MODULE__, :context, name})
  end
end
