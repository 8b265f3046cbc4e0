# frozen_string_literal: true

# The log, as far as applications see it.
module AssetMap
  class << self
    # Gets reload failures and warnings. Without one they go to Kernel#warn.
    attr_accessor :logger
  end

  # What the native part calls.
  module Log
    def self.write(is_error, message)
      line = "assetmap: #{message}"
      logger = AssetMap.logger
      if logger
        logger.public_send(is_error ? :error : :warn, line)
      else
        warn(line)
      end
    end
  end
end
