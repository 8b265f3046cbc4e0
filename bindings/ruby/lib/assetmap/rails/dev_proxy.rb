# frozen_string_literal: true

require "net/http"

module AssetMap
  module RailsAdapter
    # Rack middleware that fetches a running dev server's files, which are not on disk.
    class DevProxy
      # These describe one connection, and not the file.
      UNFORWARDED = %w[connection content-length host keep-alive te trailer transfer-encoding upgrade version].freeze

      def initialize(app, server)
        @app = app
        @server = server
      end

      def call(env)
        request = Rack::Request.new(env)
        (request.get? || request.head?) && @server.serves?(request.path_info) ? forward(request) : @app.call(env)
      end

      private

      def forward(request)
        target = [request.path_info, request.query_string.presence].compact.join("?")
        answer = connection.send_request(request.request_method, target, nil, request_headers(request.env))
        [answer.code.to_i, answer.each_header.to_h.except(*UNFORWARDED), [answer.body].compact]
      rescue SystemCallError, SocketError, IOError, Timeout::Error, Net::HTTPBadResponse, OpenSSL::SSL::SSLError => e
        [502, { "content-type" => "text/plain" }, ["The dev server at #{@server.origin} did not answer: #{e.message}"]]
      end

      # With no proxy from the environment. A dev server's certificate is its own making.
      def connection
        http = Net::HTTP.new(@server.host, @server.port, nil)
        http.use_ssl = @server.https?
        http.verify_mode = OpenSSL::SSL::VERIFY_NONE if @server.https?
        http
      end

      def request_headers(env)
        given = env.select { |key, _| key.start_with?("HTTP_") }
        given.transform_keys { |key| key.delete_prefix("HTTP_").downcase.tr("_", "-") }.except(*UNFORWARDED)
      end
    end
  end
end
