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

    # Requires entries, and gives inert elements to print, which finish replaces.
    def mark(*names) = html(:mark, names, {})

    # The document without repeated scripts and stylesheets, and with the required entries.
    def finish(html)
      finished = finish_string(html)
      html.respond_to?(:html_safe?) && html.html_safe? ? finished.html_safe : finished
    end
  end
end
