# frozen_string_literal: true

require "json"

module AssetMap
  # Answers from the newest good manifest. Share one between threads.
  class Resolver
    include Lookups

    # The source is a manifest, a folder to search for one, or a list of those. Each can also be
    # a hash of its path and its base_url.
    def self.new(source = nil, **options)
      sources = source.is_a?(Array) ? source : [source].compact
      load_sources(sources.map { |each| build(each) },
                   JSON.generate(options.transform_values { |value| plain(value) }))
    rescue JSON::JSONError => e
      raise InvalidOption, "an option has an unusable value: #{e.message}"
    end

    def self.build(source)
      return [source, nil] unless source.is_a?(Hash)

      build = source.transform_keys(&:to_sym)
      return build.values_at(:path, :base_url) if build.except(:base_url).keys == [:path]

      raise InvalidOption, "a source has other keys than path and base_url, or no path. Give it those"
    end

    def self.plain(value)
      case value
      when nil, true, false, String, Symbol, Numeric, Array, Hash then value
      when ->(path) { path.respond_to?(:to_path) } then value.to_path
      else raise InvalidOption, "an option is a #{value.class}. Give a string, an integer, a boolean or a hash"
      end
    end
    private_class_method :build, :plain

    # Begins a document on the current version, with a nonce for every tag.
    def page(nonce: nil, asset_host: nil, whole: false) = begin_page(nonce, asset_host, whole)

    private

    def write(call, names, attributes) = manifest.write(call, names, attributes)
  end
end
