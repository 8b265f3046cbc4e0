assets = AssetMap.open!(hd(System.argv()))

for _ <- IO.stream() do
  AssetMap.reload!(assets)
  {:safe, tags} = assets |> AssetMap.page!() |> AssetMap.script_tags!("a")
  IO.puts([AssetMap.url!(assets, "a.js"), " ", tags])
end
