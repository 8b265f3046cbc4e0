# frozen_string_literal: true

module AssetMap
  # The calls that a resolver and a page have in common. Each supplies `manifest` and `write`.
  module Lookups
    def integrity(name) = manifest.integrity(name)
    def asset(name) = manifest.asset(name)
    def entry(name) = manifest.entry(name)
    def names = manifest.names
    def entry_names = manifest.entry_names
    def version = manifest.version
    def path(name) = manifest.path(name)
    def content(name) = manifest.content(name)

    def script_tags(*names, **attributes) = html(:script_tags, names, attributes)
    def style_tags(*names, **attributes) = html(:style_tags, names, attributes)
    def preload_tags(*names, **attributes) = html(:preload_tags, names, attributes)
    def import_map_tag(**attributes) = html(:import_map_tag, [], attributes)
    def runtime_tag(**attributes) = html(:runtime_tag, [], attributes)

    private

    def html(call, names, attributes)
      tags = write(call, names, attributes)
      # A SafeBuffer is made to be appended to, so only a plain string is frozen.
      tags.respond_to?(:html_safe) ? tags.html_safe : tags.freeze
    end
  end
end
