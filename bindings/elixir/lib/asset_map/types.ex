defmodule AssetMap.Resolver do
  @moduledoc "Answers from the newest good manifest. It lives as long as any process refers to it."
  @enforce_keys [:handle]
  defstruct [:handle]
  @type t :: %__MODULE__{handle: reference}
end

defmodule AssetMap.Page do
  @moduledoc "One document: one manifest version, each file once. Every copy shares that state."
  @enforce_keys [:handle]
  defstruct [:handle]
  @type t :: %__MODULE__{handle: reference}
end

defmodule AssetMap.Asset do
  @moduledoc "One file, with its final URL."
  defstruct [:url, :integrity, :module]
  @type t :: %__MODULE__{url: String.t(), integrity: String.t() | nil, module: boolean}
end

defmodule AssetMap.Entry do
  @moduledoc "The files that one entry point needs, in load order."
  defstruct [:scripts, :styles, :preloads, :inferred]

  @type t :: %__MODULE__{
          scripts: [AssetMap.Asset.t()],
          styles: [AssetMap.Asset.t()],
          preloads: [AssetMap.Asset.t()],
          inferred: boolean
        }
end

defmodule AssetMap.Status do
  @moduledoc "A resolver's state at one moment."
  defstruct ~w(generation format sources loaded_at last_error warnings reload dev_server)a

  @type t :: %__MODULE__{
          generation: non_neg_integer,
          format: String.t() | nil,
          sources: [String.t()],
          loaded_at: DateTime.t() | nil,
          last_error: AssetMap.Error.t() | nil,
          warnings: [String.t()],
          reload: :poll | :watch | :off,
          dev_server: String.t() | nil
        }
end

defmodule AssetMap.Error do
  @moduledoc "Any failure. Its `:kind` tells them apart."
  defexception [:kind, :message, :path, :line, :column, suggestions: []]

  @type kind ::
          :asset_not_found
          | :entry_not_found
          | :manifest_not_found
          | :invalid_manifest
          | :build_not_ready
          | :invalid_option

  @type t :: %__MODULE__{
          kind: kind,
          message: String.t(),
          path: String.t() | nil,
          line: pos_integer | nil,
          column: pos_integer | nil,
          suggestions: [String.t()]
        }
end
