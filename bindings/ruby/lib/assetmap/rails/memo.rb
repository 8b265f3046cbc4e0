# frozen_string_literal: true

module AssetMap
  module RailsAdapter
    # A cache with a limit, since templates can ask for endless different names.
    class Memo < Hash
      LIMIT = 10_000

      def remember(key) = fetch(key) { keep(key, yield) }

      def keep(key, value)
        clear if size >= LIMIT
        self[key] = value
      end
    end
  end
end
