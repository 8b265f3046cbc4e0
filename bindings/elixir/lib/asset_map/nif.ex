defmodule AssetMap.Nif do
  @moduledoc false
  # Implemented in c_src/nif.c.

  @on_load :load

  @type outcome :: {:ok, term} | {:error, tuple}

  @spec load() :: :ok | {:error, term}
  def load, do: :erlang.load_nif(:filename.join(:code.priv_dir(:assetmap), ~c"assetmap_nif"), 0)

  @spec try_url(reference, binary) :: binary | 0
  def try_url(_handle, _name), do: :erlang.nif_error(:not_loaded)

  @spec must_poll(reference) :: boolean
  def must_poll(_handle), do: :erlang.nif_error(:not_loaded)

  for {name, arity} <- [
        open: 2,
        poll: 1,
        reload: 1,
        update: 2,
        status: 1,
        names: 1,
        entry_names: 1,
        urls: 1,
        versioned_urls: 1,
        is_outdated: 2,
        move_files: 3,
        set_nonce: 2,
        generation: 1,
        url: 2,
        asset: 2,
        entry: 2,
        tags: 4,
        page: 4,
        version: 1,
        path: 2,
        content: 2,
        mark: 2,
        finish: 2,
        require_entry: 2,
        link_header: 2,
        claim: 2
      ] do
    @spec unquote(name)(unquote_splicing(List.duplicate(quote(do: term), arity))) :: outcome
    def unquote(name)(unquote_splicing(List.duplicate(quote(do: _), arity))),
      do: :erlang.nif_error(:not_loaded)
  end
end
