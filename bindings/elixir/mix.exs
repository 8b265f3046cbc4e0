defmodule Mix.Tasks.Compile.AssetmapNif do
  @moduledoc "Takes the prebuilt NIF for this system, or else builds one with cargo and cc."
  use Mix.Task.Compiler

  # A package holds its own copy of the Rust workspace.
  @workspace Path.expand(if(File.dir?("#{__DIR__}/native"), do: "native", else: "../.."), __DIR__)

  @spec workspace() :: Path.t()
  def workspace, do: @workspace

  @impl true
  def run(_arguments) do
    nif = Path.join(Mix.Project.app_path(), "priv/assetmap_nif.so")
    File.mkdir_p!(Path.dirname(nif))
    if prebuilt = prebuilt(), do: copy(prebuilt, nif), else: build(nif)
  end

  defp prebuilt do
    [processor | system] = String.split(to_string(:erlang.system_info(:system_architecture)), "-")

    system =
      case {:os.type(), List.last(system)} do
        {{:unix, :linux}, "musl"} -> "linux-musl"
        {{:unix, :linux}, libc} when libc in ~w(gnu linux) -> "linux"
        {{:unix, :darwin}, _} -> "osx"
        _ -> "other"
      end

    # Erlang loads a NIF of its own version of the interface, or of an older one.
    [major, minor] = String.split(to_string(:erlang.system_info(:nif_version)), ".")

    String.to_integer(minor)..0//-1
    |> Enum.map(&"#{__DIR__}/prebuilt/#{processor}-#{system}/#{major}.#{&1}/assetmap_nif.so")
    |> Enum.find(&File.exists?/1)
  end

  defp copy(prebuilt, nif) do
    if File.read(prebuilt) == File.read(nif) do
      {:noop, []}
    else
      # A running system may have the old file mapped.
      File.rm(nif)
      File.cp!(prebuilt, nif)
      {:ok, []}
    end
  end

  defp build(nif) do
    target = System.get_env("CARGO_TARGET_DIR") || Path.join(Mix.Project.app_path(), "cargo")
    target = Path.expand(target)

    command!(
      "cargo",
      ~w(build --quiet --release --locked -p assetmap-ffi --target-dir) ++ [target]
    )

    library = Path.join(target, "release/libassetmap.a")
    sources = Path.wildcard(Path.join(__DIR__, "c_src/*.c"))
    headers = Path.wildcard(Path.join(__DIR__, "c_src/*.h"))

    if Mix.Utils.stale?([library | sources ++ headers], [nif]) do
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
    cargo = File.read!(Path.join(Mix.Tasks.Compile.AssetmapNif.workspace(), "Cargo.toml"))

    [
      app: :assetmap,
      version: List.last(Regex.run(~r/^version = "(.*)"/m, cargo)),
      elixir: "~> 1.14",
      compilers: [:assetmap_nif | Mix.compilers()]
    ]
  end

  def application, do: [extra_applications: [:logger]]
end
