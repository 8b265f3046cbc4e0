defmodule Mix.Tasks.Compile.AssetmapNif do
  @moduledoc "Builds the Rust library with cargo, and links the NIF to it."
  use Mix.Task.Compiler

  @workspace Path.expand("../..", __DIR__)

  @impl true
  def run(_arguments) do
    target = System.get_env("CARGO_TARGET_DIR") || Path.join(Mix.Project.app_path(), "cargo")
    target = Path.expand(target)

    command!(
      "cargo",
      ~w(build --quiet --release --locked -p assetmap-ffi --target-dir) ++ [target]
    )

    library = Path.join(target, "release/libassetmap.a")
    sources = Path.wildcard(Path.join(__DIR__, "c_src/*.c"))
    headers = Path.wildcard(Path.join(__DIR__, "c_src/*.h"))
    nif = Path.join(Mix.Project.app_path(), "priv/assetmap_nif.so")

    if Mix.Utils.stale?([library | sources ++ headers], [nif]) do
      File.mkdir_p!(Path.dirname(nif))
      includes = ["-Iffi/include", "-I#{:code.root_dir()}/usr/include"]

      flags =
        ~w(-std=c11 -O2 -Wall -Wextra -fPIC -shared) ++
          includes ++ String.split(System.get_env("CFLAGS", ""))

      command!(
        System.get_env("CC", "cc"),
        flags ++ sources ++ [library, "-o", nif | link_flags()]
      )

      {:ok, []}
    else
      {:noop, []}
    end
  end

  defp link_flags do
    case :os.type() do
      {:unix, :darwin} -> ~w(-undefined dynamic_lookup)
      # Never unloaded, since a watcher's thread may be running its code.
      _ -> ~w(-Wl,--gc-sections -Wl,--exclude-libs,ALL -Wl,-z,nodelete -lpthread -ldl -lm)
    end
  end

  defp command!(program, arguments) do
    System.find_executable(program) || Mix.raise("assetmap needs #{program} on the PATH")
    {_, status} = System.cmd(program, arguments, cd: @workspace, into: IO.stream())
    status == 0 || Mix.raise("#{program} could not build assetmap")
  end
end

defmodule AssetMap.MixProject do
  use Mix.Project

  def project do
    cargo = File.read!(Path.join(__DIR__, "../../Cargo.toml"))

    [
      app: :assetmap,
      version: List.last(Regex.run(~r/^version = "(.*)"/m, cargo)),
      elixir: "~> 1.14",
      compilers: [:assetmap_nif | Mix.compilers()]
    ]
  end

  def application, do: [extra_applications: [:logger]]
end
