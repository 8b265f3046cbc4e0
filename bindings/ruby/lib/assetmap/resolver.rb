# frozen_string_literal: true

module AssetMap
  # Answers from the newest good manifest. Share one between threads.
  class Resolver
    include Lookups

    # The source is a manifest, a folder to search for one, or a list of those. Each can also be
    # a hash of its path and its base_url.
    def self.new(source = nil, **options) = load_sources(Arguments.builds(source), Arguments.json(options))

    # Begins a document on the current version, with a nonce for every tag.
    def page(nonce: nil, asset_host: nil, whole: false) = begin_page(nonce, asset_host, whole)

    private

    def write(call, names, attributes) = manifest.write(call, names, attributes)
  end
end
