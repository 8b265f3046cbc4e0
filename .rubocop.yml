AllCops:
  TargetRubyVersion: 3.1
  NewCops: disable
  SuggestExtensions: false
  Exclude: [".cache/**/*", "target/**/*", "dist/**/*", "**/node_modules/**/*"]

Style/StringLiterals:
  EnforcedStyle: double_quotes
Style/StringLiteralsInInterpolation:
  EnforcedStyle: double_quotes

# Tests and benchmarks read best as one sequence of steps.
Metrics:
  Exclude: ["bindings/ruby/test/**/*", "bench/**/*"]
Metrics/AbcSize:
  Max: 25
Metrics/MethodLength:
  Max: 15
