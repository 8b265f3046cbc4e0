# frozen_string_literal: true

require_relative "rails_helper"

# No Debian release has Propshaft. This keeps each of its behaviours that the adapter relies on.
module Propshaft
  Railtie = Class.new
  MissingAssetError = Class.new(StandardError)
  FILES = %w[application.js application.css logo.svg].freeze

  # Rails.application.assets, and its resolver.
  module Assets
    def self.resolver = self
    def self.resolve(name) = ("/assets/#{name.sub(".", "-9.")}" if FILES.include?(name))
  end

  # Hands each source to Action View by itself, and so through asset_path.
  module Helper
    def all_stylesheets_paths = FILES.grep(/css\z/)
    def compute_asset_path(name, _ = {}) = Assets.resolve(name) || raise(MissingAssetError, name)

    def asset_integrity(name, options = {})
      "sha384-pipeline" if Assets.resolve("#{name}#{compute_asset_extname(name, options)}")
    end

    def stylesheet_link_tag(*sources, **options)
      sources = all_stylesheets_paths if %i[app all].include?(sources.first)
      sources.map { super(_1, with_digest(_1, :stylesheet, options)) }.join("\n").html_safe
    end

    def javascript_include_tag(*sources, **options)
      sources.map { super(_1, with_digest(_1, :javascript, options)) }.join("\n").html_safe
    end

    def with_digest(name, type, options)
      options[:integrity] == true ? options.merge(integrity: asset_integrity(name, type:)) : options
    end
  end
end

def boot_with_propshaft(&)
  build(1)
  boot_rails(&)
  Rails.application.define_singleton_method(:assets) { Propshaft::Assets }
  ActionView::Base.include(Propshaft::Helper)
end
