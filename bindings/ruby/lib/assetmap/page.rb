# frozen_string_literal: true

module AssetMap
  # One document: one manifest version, each file once. Get one from Resolver#page.
  class Page
    include Lookups

    def url(name) = manifest.url(name)
    def get(name) = manifest.get(name)
    def generation = manifest.generation

    def prefetch_tags(*names, **attributes) = html(:prefetch_tags, names, attributes)
    def react_refresh_tag(**attributes) = html(:react_refresh_tag, [], attributes)
    def link_header(max_bytes: nil) = link_header_within(max_bytes)
  end
end
