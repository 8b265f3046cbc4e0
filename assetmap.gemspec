# frozen_string_literal: true

# At the root, where Bundler finds it in a git dependency, and the gem can hold the core.
Gem::Specification.new do |spec|
  spec.name = "assetmap"
  spec.version = File.read(File.join(__dir__, "Cargo.toml"))[/^version = "(.*)"/, 1]
  spec.summary = "Resolves front-end asset manifests from any bundler, for Ruby and Rails"
  spec.authors = ["The assetmap maintainers"]
  spec.license = "MIT"
  spec.required_ruby_version = ">= 3.1"
  spec.requirements = %w[Rust libclang]

  spec.files = Dir.glob(
    ["{Cargo.toml,Cargo.lock,LICENSE,README.md}", "{core,bindings/ruby}/{Cargo.toml,src/**/*.rs}",
     "bindings/ruby/{build.rs,extconf.rb,lib/**/*.rb}", "sig/*.rbs"],
    base: __dir__
  )
  spec.require_paths = ["bindings/ruby/lib"]
  spec.extensions = ["bindings/ruby/extconf.rb"]
end
