defmodule AssetMap.Build do
  @moduledoc false

  def folder do
    folder =
      Path.join(
        System.tmp_dir!(),
        "assetmap-#{System.pid()}-#{System.unique_integer([:positive])}"
      )

    File.mkdir_p!(folder)
    ExUnit.Callbacks.on_exit(fn -> File.rm_rf!(folder) end)
    folder
  end

  @doc "Writes a manifest whose URLs all carry one build number."
  def write(path, number) do
    File.write!(path, """
    {"js/app.js": {"src": "/js/app-#{number}.js", "integrity": "sha512-AAAA"}, "i.svg": "/i-#{number}.svg",
     "entrypoints": {"app": ["/js/rt-#{number}.js", "/js/app-#{number}.js"],
                     "form": ["/js/rt-#{number}.js", "/js/form-#{number}.js", "/form-#{number}.css"]}}
    """)

    path
  end

  def urls({:safe, html}),
    do:
      List.flatten(
        Regex.scan(~r/(?:src|href)="(.*?)"/, IO.iodata_to_binary(html), capture: :all_but_first)
      )
end

# With Phoenix and LiveView on the code path, the same tests run against those.
unless Code.ensure_loaded?(Phoenix.Endpoint),
  do: Code.require_file("support/stand_in.exs", __DIR__)

Code.require_file("support/site.exs", __DIR__)

ExUnit.start(capture_log: true)
