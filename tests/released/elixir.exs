# Prints the documented modules' functions, macros, types and struct fields.
Application.load(:assetmap)

for module <- Application.spec(:assetmap, :modules),
    {:docs_v1, _, _, _, %{}, _, members} <- [Code.fetch_docs(module)] do
  for {{kind, name, arity}, _, _, doc, details} <- members,
      doc != :hidden,
      count <- (arity - Map.get(details, :defaults, 0))..arity do
    IO.puts("#{kind} #{inspect(module)}.#{name}/#{count}")
  end

  for %{field: field} <- module.__info__(:struct) || [] do
    IO.puts("field #{inspect(module)}.#{field}")
  end
end
