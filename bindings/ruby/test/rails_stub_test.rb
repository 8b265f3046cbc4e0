# frozen_string_literal: true

require_relative "rails_helper"

write("config/shakapacker.yml", "test: {}")
boot_rails { |config| config.assetmap.stub = true }

# An application's tests, with no build.
class RailsStubTest < RailsTest
  def test_tags_are_empty_and_names_stand_for_themselves
    %w[javascript_include_tag stylesheet_link_tag javascript_pack_tag stylesheet_pack_tag vite_javascript_tag].each do
      assert_equal "", render("<%= #{_1} 'application' %>")
    end
    assert_equal ["/a.png"] * 3, %i[image_path image_pack_path vite_asset_path].map { view.public_send(_1, "a.png") }
  end
end
