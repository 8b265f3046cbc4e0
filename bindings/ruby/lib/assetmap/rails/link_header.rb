# frozen_string_literal: true

module AssetMap
  module RailsAdapter
    # The preload header that Rails' tag helpers add to.
    module LinkHeader
      # Replaces the links of a controller's or a view's response with those that the block gives.
      def self.edit(owner)
        response = owner.try(:response)
        return if response.nil? || response.committed?

        header = response.headers["Link"]
        response.headers["Link"] = yield(header.split(/,(?=\s*<)/)).join(",") if header.is_a?(String)
      end
    end
  end
end
