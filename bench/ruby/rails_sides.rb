# frozen_string_literal: true

# Boots Rails as in production, and times a view with assetmap beside one without. For measure.rb.
ADAPTER = AssetMap.const_get(:RailsAdapter)

def boot(root)
  # Only one side's classes get the adapter, so that the other's are exactly stock.
  ADAPTER.define_singleton_method(:install_helpers) { nil }
  Class.new(Rails::Application) do
    def self.name = "Bench::Application"
    config.load_defaults 6.1
    config.root = root
    config.eager_load = true
    config.cache_classes = true
    config.secret_key_base = "bench"
    config.logger = Logger.new(nil)
    yield config if block_given?
  end.initialize!
end

def controller_classes
  # A helper gives each a view class of its own.
  ours, stock = Array.new(2) { Class.new(ActionController::Base) { helper(Module.new) } }
  ours.prepend(ADAPTER::Finishing).view_context_class.prepend(ADAPTER::StockHelpers)
  raise "both sides have the adapter" if stock.view_context_class < ADAPTER::StockHelpers

  [ours, stock]
end

# Each document has its own request, response and view.
def new_view(controller_class)
  controller = controller_class.new
  controller.request = ActionDispatch::Request.new(Rack::MockRequest.env_for("https://shop.example/"))
  controller.response = ActionDispatch::Response.new
  controller.view_context
end

# A template that is a block. It gives no HTML, so only the helpers' own time counts.
Calls = Struct.new(:write, :calls) do
  attr_reader :result, :time

  def format = :text

  def render_in(view, **)
    @time = nanoseconds(calls) { @result = write.call(view) }
    ""
  end
end

def compare(row, calls_per_view, ours, theirs = ours)
  sides = controller_classes.zip([ours, theirs].map { Calls.new(_1, calls_per_view) })
  render = ->(klass, calls) { new_view(klass).controller.tap { _1.render_to_string(calls) } }
  answers = sides.map { |klass, calls| [render[klass, calls].response.headers["Link"].presence, calls.result] }
  raise "the answers differ: #{answers}" unless answers.uniq.size == 1

  ROUNDS.times do
    # In short turns, so that a busy machine slows both sides alike. A turn's first calls are cold.
    turns = Array.new(25) { sides.map { |klass, calls| Array.new(8) { render[klass, calls] && calls.time }.sort[3] } }
    puts "#{row} #{turns.sort_by { |times| times.reduce(:/) }[12].join(" ")}"
  end
end

# Each has a process of its own, since a process can boot only one application.
def in_own_process(&)
  $stdout.flush
  raise "a Rails row failed" unless Process.wait2(fork(&)).last.success?
end
