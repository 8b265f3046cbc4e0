defmodule AssetMap.Phoenix.Document do
  @moduledoc false
  # The document that this process is rendering for an endpoint, kept in its dictionary.

  alias AssetMap.{Convert, Nif, Page}
  alias AssetMap.Phoenix.Build

  defstruct [:nonce, :build, :page, mode: :none, required: []]

  @typedoc """
  A `:whole` document will be finished. An `:in_order` one is sent as it is written. With `:none`,
  as in a connected LiveView, each call stands alone and only the nonce is kept.
  """
  @type mode :: :whole | :in_order | :none

  @spec within(module, mode, (-> result)) :: result when result: term
  def within(endpoint, mode, render) do
    outer = Process.put({__MODULE__, endpoint}, %__MODULE__{mode: mode})

    try do
      render.()
    after
      if outer, do: put(endpoint, outer), else: Process.delete({__MODULE__, endpoint})
    end
  end

  @doc "The error page must not get the entries of the page that failed."
  @spec restart_on_error(module, (-> result)) :: result when result: term
  def restart_on_error(endpoint, render) do
    render.()
  catch
    kind, reason ->
      put(endpoint, %{get(endpoint) | page: nil, required: []})
      :erlang.raise(kind, reason, __STACKTRACE__)
  end

  @doc "For a response that will be sent in chunks."
  @spec write_in_order(module) :: :ok
  def write_in_order(endpoint) do
    case get(endpoint) do
      %{mode: :whole} = document -> put(endpoint, %{document | mode: :in_order, page: nil})
      _ -> :ok
    end
  end

  @spec nonce(module) :: String.t() | nil
  def nonce(endpoint), do: get(endpoint).nonce

  @spec put_nonce(module, String.t() | nil) :: :ok
  def put_nonce(endpoint, nonce) do
    document = get(endpoint)
    if document.page, do: Convert.value!(Nif.set_nonce(document.page.handle, nonce || ""))
    put(endpoint, %{document | nonce: nonce})
  end

  @doc "The version that the document began with."
  @spec build(module) :: AssetMap.result(Build.t())
  def build(endpoint) do
    case get(endpoint) do
      %{mode: :none} ->
        Build.current(endpoint)

      %{build: nil} = document ->
        with {:ok, build} <- Build.current(endpoint) do
          put(endpoint, %{document | build: build})
          {:ok, build}
        end

      %{build: build} ->
        {:ok, build}
    end
  end

  @spec pinned_build(module) :: Build.t() | nil
  def pinned_build(endpoint), do: get(endpoint).build

  @spec has_page?(module) :: boolean
  def has_page?(endpoint), do: get(endpoint).page != nil

  @spec page(module) :: Page.t()
  def page(endpoint), do: get(endpoint).page || begin(endpoint, build!(endpoint))

  defp begin(endpoint, build) do
    document = get(endpoint)
    page = AssetMap.page!(build.page, nonce: document.nonce, whole: document.mode == :whole)
    if document.mode != :none, do: put(endpoint, %{document | page: page})
    page
  end

  @spec require_entry(module, AssetMap.names()) :: AssetMap.safe()
  def require_entry(endpoint, names) do
    marks = AssetMap.mark!(page(endpoint), names)
    document = get(endpoint)
    required = Enum.uniq(document.required ++ Convert.names(names))
    if document.mode != :none, do: put(endpoint, %{document | required: required})
    if document.mode == :whole, do: marks, else: {:safe, []}
  end

  @spec tags(module, fun, AssetMap.names(), AssetMap.attributes()) :: AssetMap.safe()
  def tags(endpoint, write, names, attributes) do
    attributes = Enum.to_list(attributes)
    names = Convert.names(names)
    # Not all that a request renders becomes its response, so what is known is written at once.
    required = if takes_required?(names, attributes), do: get(endpoint).required, else: []
    # An ignored manifest's digests are not those of the files that Phoenix serves.
    defaults = if build!(endpoint).ignores_digests?, do: [integrity: false], else: []
    write.(page(endpoint), names ++ required, defaults ++ attributes)
  end

  # A required entry's styles must apply, and on the screen.
  defp takes_required?(names, attributes),
    do: names == [] or not Enum.any?(attributes, &(to_string(elem(&1, 0)) in ~w(media rel)))

  defp build!(endpoint) do
    case build(endpoint) do
      {:ok, build} -> build
      {:error, error} -> raise error
    end
  end

  defp get(endpoint), do: Process.get({__MODULE__, endpoint}, %__MODULE__{})

  defp put(endpoint, document) do
    Process.put({__MODULE__, endpoint}, document)
    :ok
  end
end
