# frozen_string_literal: true

module AssetMap
  module RailsAdapter
    module Packs
      # The packs that a view's partials have asked for.
      class Queue
        def self.timing(defer, async)
          return :async if async

          defer ? :defer : :blocking
        end

        def initialize
          @scripts = { async: [], defer: [], blocking: [] }
          @styles = []
          @written = {}
          @late = {}
        end

        def written?(type) = @written.key?(type)

        def add_scripts(names, timing, first:)
          @scripts[timing] = first ? names | @scripts[timing] : @scripts[timing] | names
          expect_tag(:javascript, names)
        end

        def add_styles(names)
          @styles |= names
          expect_tag(:stylesheet, names)
        end

        # By timing, with the names of this call last.
        def take_scripts(names, timing)
          taken = @scripts.merge(timing => @scripts[timing] | names)
          @scripts = @scripts.transform_values { [] }
          write(:javascript)
          taken
        end

        # Styles stay queued, since another call may be for another medium.
        def take_styles
          write(:stylesheet)
          @styles
        end

        private

        def write(type)
          @written[type] = true
          @late.delete(type)
        end

        # A pack that is queued after its tag needs another, or it would be lost without a word.
        def expect_tag(type, names)
          return unless written?(type) && RailsAdapter.builds.packs.exist?

          @late[type] = names
          Document.current&.on_close do
            raise Error, "#{@late[type].inspect} came after #{type}_pack_tag. Queue packs before it" if @late[type]
          end
          nil
        end
      end
    end
  end
end
