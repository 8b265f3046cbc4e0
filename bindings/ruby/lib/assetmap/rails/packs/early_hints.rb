# frozen_string_literal: true

module AssetMap
  module RailsAdapter
    module Packs
      # The one 103 response of a request, where shakapacker.yml asks for it.
      class EarlyHints
        SENT = "assetmap.pack_hints_sent"
        SETTINGS = { javascript: "js", stylesheet: "css" }.freeze
        DESTINATIONS = { javascript: "script", stylesheet: "style" }.freeze

        def initialize(view, reader)
          @view = view
          @reader = reader
          @config = reader.config
          @request = view.try(:request)
        end

        # For a tag helper's early_hints: a mode, or one for each pack.
        def send_for_tag(names, type, choice)
          return unless due?

          choice = @config.early_hints[SETTINGS[type]] || true if [nil, true].include?(choice)
          deliver(names.flat_map { |name| links(name, type, mode_of(name, choice)) })
        end

        # For send_pack_early_hints: the modes of each pack's js and css.
        def send_for_packs(packs)
          return unless due?

          all = packs.flat_map do |name, modes|
            SETTINGS.flat_map { |type, setting| links(name, type, modes.stringify_keys[setting]) }
          end
          deliver(all)
        end

        # Rails would send one for each tag, and browsers read only the first.
        def instead_of_rails
          sender = @request.try(:env)&.delete("rack.early_hints") if @config.exist?
          yield
        ensure
          @request.env["rack.early_hints"] = sender if sender
        end

        private

        def mode_of(name, choice) = choice.is_a?(Hash) ? choice.stringify_keys[name.to_s] || true : choice

        def due?
          @config.early_hints["enabled"] == true && @request.respond_to?(:send_early_hints) &&
            !@request.env[SENT] && !@view.try(:response)&.committed?
        end

        def deliver(links)
          return if links.empty?

          @request.env[SENT] = true
          @request.send_early_hints("Link" => links.join(", "))
        rescue IOError, SystemCallError => e
          Log.write(false, "early hints were not sent: #{e.message}")
        end

        def links(name, type, mode)
          rel = mode == true ? "preload" : mode.to_s.strip.downcase
          return [] unless %w[preload prefetch].include?(rel)

          @reader.optional([name], type).assets.map do |asset|
            url = @view.path_to_asset(Files.source(asset.url)).gsub(/[<>\s]/) { format("%%%02X", _1.ord) }
            ["<#{url}>", "rel=#{rel}", "as=#{DESTINATIONS[type]}", *cors(asset)].join("; ")
          end
        end

        def cors(asset)
          return ['crossorigin="anonymous"'] unless @config.digest_origin

          [%(integrity="#{asset.integrity}"), %(crossorigin="#{@config.digest_origin}")] if asset.integrity
        end
      end
    end
  end
end
