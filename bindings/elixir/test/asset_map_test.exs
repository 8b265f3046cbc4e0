defmodule AssetMapTest do
  use ExUnit.Case
  import ExUnit.CaptureLog
  alias AssetMap.{Build, Error}

  setup do: %{path: Build.write(Path.join(Build.folder(), "manifest.json"), 1)}

  test "follows a rebuild, and survives a half-written manifest", %{path: path} do
    assets = AssetMap.open!(path, poll_interval_ms: 0)
    File.write!(path, ~s({\n"a"))

    log =
      capture_log(fn ->
        for _ <- 1..3, do: assert(AssetMap.url!(assets, "i.svg") == "/i-1.svg")
      end)

    assert [_] = Regex.scan(~r/\[error\].*cut short/, log)

    assert %{
             last_error: %Error{kind: :invalid_manifest, path: ^path, line: 2, column: 3},
             loaded_at: %DateTime{}
           } = AssetMap.status(assets)

    assert_raise Error, ~r/cut short/, fn -> AssetMap.reload!(assets) end
    Build.write(path, 2)
    assert {AssetMap.url(assets, :"i.svg"), AssetMap.generation(assets)} == {{:ok, "/i-2.svg"}, 2}
  end

  for mode <- [:poll, :watch] do
    test "concurrent callers never see a mixed page in #{mode}", %{path: path} do
      assets = AssetMap.open!(path, reload: unquote(mode), poll_interval_ms: 0)

      version_of_a_page = fn ->
        page = AssetMap.page!(assets)
        urls = [AssetMap.url!(page, "i.svg") | Build.urls(AssetMap.script_tags!(page, "app"))]
        assert [version] = urls |> Enum.map(&Regex.run(~r/\d+/, &1)) |> Enum.uniq()
        version
      end

      readers =
        for _ <- 1..8,
            do:
              Task.async(fn ->
                version_of_a_page |> Stream.repeatedly() |> Enum.find(&(&1 == ["99"]))
              end)

      for number <- 2..99, do: Build.write(path, number)
      assert Task.await_many(readers, 30_000) == List.duplicate(["99"], 8)
    end
  end

  test "the functions that run on a normal scheduler never load a file", %{path: path} do
    %{handle: handle} = AssetMap.open!(path, poll_interval_ms: 0)
    Build.write(path, 2)
    assert AssetMap.Nif.must_poll(handle)
    assert AssetMap.Nif.try_url(handle, "i.svg") == 0
    assert AssetMap.Nif.url(handle, "i.svg") == {:ok, "/i-1.svg"}
    assert {:ok, {[], []}} = AssetMap.Nif.poll(handle)
    assert AssetMap.Nif.url(handle, "i.svg") == {:ok, "/i-2.svg"}
  end

  test "work that grows with the manifest or an argument leaves the normal scheduler" do
    assets = AssetMap.open!(nil)
    long = String.duplicate("x", 100_000)
    AssetMap.update!(assets, ~s({"a.js": "/a.js", "b.svg": "data:,#{long}"}))
    page = AssetMap.page!(assets)

    for call <- [
          fn -> AssetMap.url(assets, "c.js") end,
          fn -> AssetMap.url(page, "c.js") end,
          fn -> AssetMap.url(assets, "b.svg") end,
          fn -> AssetMap.asset(page, long) end,
          fn -> AssetMap.entry(assets, "a") end,
          fn -> AssetMap.script_tags(page, "a") end,
          fn -> AssetMap.import_map_tag(assets) end,
          fn -> AssetMap.require_entry(page, "a") end,
          fn -> AssetMap.link_header(page) end
        ] do
      assert goes_dirty?(call), inspect(call)
    end

    refute goes_dirty?(fn -> {AssetMap.url!(page, "a.js"), AssetMap.asset(assets, "c.js")} end)
  end

  # A dirty scheduler has the number 0 in a trace.
  defp goes_dirty?(call) do
    task = Task.async(fn -> receive do: (:go -> call.()) end)
    :erlang.trace(task.pid, true, [:running, :scheduler_id])
    send(task.pid, :go)
    Task.await(task)
    delivered = :erlang.trace_delivered(:all)
    assert_receive {:trace_delivered, :all, ^delivered}, 10_000
    {:messages, traces} = Process.info(self(), :messages)
    Enum.any?(traces, &match?({:trace, pid, :in, _, 0} when pid == task.pid, &1))
  end

  test "a named resolver ends with its process, and its pages do not", %{path: path} do
    start_supervised!({AssetMap, name: MyAssets, source: path, asset_host: "/x"})
    page = AssetMap.page!(MyAssets)
    assert AssetMap.url!(MyAssets, "i.svg") == "/x/i-1.svg"
    stop_supervised!(MyAssets)
    :erlang.garbage_collect()

    assert_raise ArgumentError, ~r/no resolver is named MyAssets/, fn ->
      AssetMap.url!(MyAssets, "i.svg")
    end

    assert AssetMap.url!(page, "i.svg") == "/x/i-1.svg"

    assert {:error, {%Error{kind: :manifest_not_found}, _}} =
             start_supervised({AssetMap, name: MyAssets, source: path <> ".gone"})
  end

  test "atoms are keywords, and strings are exact", %{path: path} do
    assert AssetMap.style_tags(AssetMap.open!(path), :form, [
             {"data_a", true},
             data_b_c: 1,
             media: :print,
             id: nil
           ]) ==
             {:ok,
              {:safe,
               ~s(<link rel="stylesheet" href="/form-1.css" data_a data-b-c="1" media="print">)}}
  end

  test "a URL longer than the fast path's buffer", %{path: path} do
    query = "?" <> String.duplicate("x", 2000)
    assert AssetMap.url!(AssetMap.open!(path), "i.svg" <> query) == "/i-1.svg" <> query
  end

  test "bad arguments are errors, never crashes", %{path: path} do
    assets = AssetMap.open!(path, entries: [quoted: [~s(https://x.example/"\\.js)]])
    assert [%{url: ~s(https://x.example/"\\.js)}] = AssetMap.entry!(assets, "quoted").scripts

    assert {:error, %Error{kind: :asset_not_found, suggestions: ["i.svg"]}} =
             AssetMap.url(assets, "j.svg")

    for options <- [[nope: 1], [base_url: self()], [base_url: <<255>>], [reload: :sometimes]] do
      assert {:error, %Error{kind: :invalid_option}} = AssetMap.open(path, options)
    end

    assert {:error, %Error{kind: :invalid_option}} = AssetMap.prefetch_tags(assets)
    assert_raise ArgumentError, fn -> AssetMap.url(assets, <<255>>) end
    assert_raise ArgumentError, fn -> AssetMap.open([1]) end

    assert_raise ArgumentError, fn ->
      AssetMap.url(%AssetMap.Resolver{handle: make_ref()}, "a")
    end

    assert_raise ArgumentError, fn ->
      AssetMap.link_header(AssetMap.page!(assets), max_bytes: -1)
    end
  end

  test "the manual's snippet runs" do
    File.cd!(Path.expand("../../..", __DIR__), fn ->
      [_, snippet] =
        Regex.run(~r/```elixir\n(\{:ok, assets\}.*?)```/s, File.read!("docs/elixir.md"))

      assert {{:safe, "<link" <> _}, _} = Code.eval_string(snippet)
    end)
  end
end
