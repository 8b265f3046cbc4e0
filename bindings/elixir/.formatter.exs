[
  inputs: [
    "*.exs",
    "{lib,test}/**/*.{ex,exs}",
    "../../{bench,examples,tests}/*/*.exs",
    "../../tests/e2e/*/*.exs"
  ]
]
