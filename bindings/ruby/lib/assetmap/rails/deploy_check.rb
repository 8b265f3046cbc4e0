# frozen_string_literal: true

module AssetMap
  module RailsAdapter
    # bin/rails assetmap:check.
    module DeployCheck
      class << self
        # Prints the findings, and tells whether every build is fit to deploy.
        def run(builds, strict:)
          [builds.packs, builds.vite].each(&:checked)
          builds.expected.map { |build| fit?(build, strict) }.all?
        rescue Error => e
          warn "assetmap: #{e.message}"
          false
        end

        private

        def fit?(build, strict)
          sources = Arguments.builds(build.sources)
          checked, remote, problems, warnings = Check.run(sources, Arguments.json(build.options), root(build))
          is_fit = problems.empty? && !(strict && warnings.any?)
          problems.each { |problem| puts problem.join(": ") }
          warnings.each { |warning| puts "warning: #{warning}" }
          puts "#{is_fit ? "ok" : "not fit to deploy"}: #{sources.map(&:first).join(", ")}: " \
               "#{checked} checked, #{remote} on other hosts"
          is_fit
        end

        def root(build) = build.options[:verify_root] || ::Rails.public_path
      end
    end
  end
end
