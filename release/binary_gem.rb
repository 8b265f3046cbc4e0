# frozen_string_literal: true

# usage: ruby binary_gem.rb FOLDER DIST
# Builds the gem from a copy that holds a compiled library for each of some versions of Ruby.
require "rubygems/package"

folder, dist = ARGV
Dir.chdir(folder)
spec = Gem::Specification.load("assetmap.gemspec")
libraries = Dir["bindings/ruby/lib/assetmap/*/assetmap.so"]
built = libraries.map { |path| path[%r{/3\.(\d+)/}, 1].to_i }.sort
# So that Bundler takes the source gem for the rest. A requirement can leave out only single versions.
between = ((built.first..built.last).to_a - built).product((0..20).to_a).map { |version| "!= 3.#{version.join(".")}" }

# In parts, since an older RubyGems would drop the "gnu", and Alpine would then take this gem.
spec.platform = Gem::Platform.new(%w[x86_64 linux gnu])
spec.required_ruby_version = [">= 3.#{built.first}", "< 3.#{built.last + 1}.dev", *between]
spec.extensions = []
spec.requirements = []
spec.files = spec.files.grep_v(/Cargo|extconf/) + libraries + ["THIRD-PARTY.txt"]
Gem::Package.build(spec, false, false, File.join(dist, spec.file_name))
