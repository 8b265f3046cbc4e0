# frozen_string_literal: true

require "socket"

module AssetMap
  module RailsAdapter
    # A bundler's dev server, which is running if its port takes a connection.
    class DevServer
      TRUSTED_SECONDS = 1

      attr_reader :host, :port

      # The block tells whether a path is the server's to answer.
      def initialize(host:, port:, https:, timeout:, &serves)
        @host = host.to_s
        @port = Integer(port)
        @https = https
        @timeout = Float(timeout)
        @serves = serves
      end

      def https? = @https
      def origin = "#{https? ? "https" : "http"}://#{host}:#{port}"
      def serves?(path) = @serves.call(path) && running?

      def running?
        now = Process.clock_gettime(Process::CLOCK_MONOTONIC)
        return @running if @checked_at && now - @checked_at < TRUSTED_SECONDS

        @running = connects?
        @checked_at = now
        @running
      end

      private

      def connects?
        Socket.tcp(host, port, connect_timeout: @timeout) { true }
      rescue SystemCallError, SocketError, IOError
        false
      end
    end
  end
end
