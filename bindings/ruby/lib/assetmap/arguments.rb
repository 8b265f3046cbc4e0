# frozen_string_literal: true

require "json"

module AssetMap
  # Sources and options as the native part takes them.
  module Arguments
    class << self
      # Pairs of a path and its base_url.
      def builds(source) = (source.is_a?(Array) ? source : [source].compact).map { |each| build(each) }

      def json(options)
        JSON.generate(options.transform_values { |value| plain(value) })
      rescue JSON::JSONError => e
        raise InvalidOption, "an option has an unusable value: #{e.message}"
      end

      private

      def build(source)
        return [source, nil] unless source.is_a?(Hash)

        build = source.transform_keys(&:to_sym)
        return build.values_at(:path, :base_url) if build.except(:base_url).keys == [:path]

        raise InvalidOption, "a source has other keys than path and base_url, or no path. Give it those"
      end

      def plain(value)
        case value
        when nil, true, false, String, Symbol, Numeric, Array, Hash then value
        when ->(path) { path.respond_to?(:to_path) } then value.to_path
        else raise InvalidOption, "an option is a #{value.class}. Give a string, an integer, a boolean or a hash"
        end
      end
    end
  end
end
