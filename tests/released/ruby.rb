# frozen_string_literal: true

# Prints the gem's public constants and methods, and the helpers that it gives Rails' views.
require "rails"
require "action_controller/railtie"
require "assetmap"

def ours?(owner) = owner.inspect.match?(/\A(#<Class:)?AssetMap/)

def describe(name, method)
  kinds = method.parameters.group_by(&:first)
  required = kinds.fetch(:req, []).size
  keywords = kinds.fetch(:keyreq, []).map(&:last)
  (required..(required + kinds.fetch(:opt, []).size)).each { puts "#{name} takes #{_1} #{keywords.join(" ")}".strip }
  kinds.fetch(:key, []).each { puts "#{name} takes #{_1.last}:" }
  (kinds.keys & %i[rest keyrest]).each { puts "#{name} takes #{_1}" }
end

[AssetMap, *AssetMap.constants.map { AssetMap.const_get(_1) }.grep(Module)].each do |type|
  type.ancestors.grep(Class).each { puts "#{type} is a #{_1}" }
  own = type.public_instance_methods.map { type.instance_method(_1) }.select { ours?(_1.owner) }
  own.each { describe("#{type}##{_1.name}", _1) }
  # A Struct's own class methods differ between versions of Ruby.
  type.singleton_methods(false).each { describe("#{type}.#{_1}", type.method(_1)) } unless type < Struct
end
puts(AssetMap.constants.map { "AssetMap::#{_1}" })

Class.new(Rails::Application) do
  def self.name = "Released::Application"
  config.eager_load = false
  config.logger = Logger.new(nil)
  config.secret_key_base = "test"
end.initialize!
ours, stock = ActionView::Base.ancestors.partition { ours?(_1) }
helpers = ours.flat_map { _1.public_instance_methods(false) } - stock.flat_map { _1.public_instance_methods(false) }
puts(helpers.map { "Rails #{_1}" })
