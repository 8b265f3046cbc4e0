[
  inputs: [
    "*.exs",
    "{lib,test}/**/*.{ex,exs}",
    "../../{bench,examples}/*/*.exs",
    "../../tests/e2e/*/*.exs"
  ]
]
