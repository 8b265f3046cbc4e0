# Elixir's row. bench/run.py describes the arguments and the output.
defmodule Bench do
  @passes 3000

  def run(folder, rounds) do
    path = Path.join(folder, "200/mix-manifest.json")
    pairs = Regex.scan(~r/"(.*?)": "(.*?)"/, File.read!(path), capture: :all_but_first)
    :persistent_term.put({Bench, :urls}, Map.new(pairs, &List.to_tuple/1))
    names = for [name, _] <- pairs, do: :binary.copy(name)

    {:ok, _} =
      Supervisor.start_link([{AssetMap, name: Assets, source: path}], strategy: :one_for_one)

    200 = Enum.count(pairs, fn [name, url] -> AssetMap.url!(Assets, name) == url end)

    for _ <- 1..rounds//1,
        do: IO.puts("elixir-map #{time(&ours/1, names)} #{time(&theirs/1, names)}")
  end

  defp ours([]), do: :ok

  defp ours([name | names]) do
    <<_::binary>> = AssetMap.url!(Assets, name)
    ours(names)
  end

  defp theirs([]), do: :ok

  defp theirs([name | names]) do
    <<_::binary>> = Map.fetch!(:persistent_term.get({Bench, :urls}), name)
    theirs(names)
  end

  defp time(pass, names) do
    {microseconds, _} = :timer.tc(fn -> Enum.each(1..@passes, fn _ -> pass.(names) end) end)
    microseconds * 1000 / @passes / length(names)
  end
end

[folder, rounds] = System.argv()
Bench.run(folder, String.to_integer(rounds))
