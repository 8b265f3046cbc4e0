# frozen_string_literal: true

require_relative "reader"

module AssetMap
  module RailsAdapter
    module Vite
      # From Vite's guide to back-end integration.
      REACT_PREAMBLE = <<~JS
        import RefreshRuntime from '%<url>s'
        RefreshRuntime.injectIntoGlobalHook(window)
        window.$RefreshReg$ = () => {}
        window.$RefreshSig$ = () => (type) => type
        window.__vite_plugin_react_preamble_installed__ = true
      JS

      # The helpers that templates written for vite_rails call.
      module Helpers
        def vite_asset_path(name, type: nil) = path_to_asset(Reader.new(self).url(name, type))
        def vite_asset_url(name, type: nil) = url_to_asset(Reader.new(self).url(name, type))
        def vite_typescript_tag(*names, **options) = vite_javascript_tag(*names, asset_type: :typescript, **options)

        def vite_client_tag(**options)
          url = Reader.client_url("@vite/client") or return
          javascript_include_tag(Verbatim.new(url), type: "module", crossorigin: "anonymous", **options)
        end

        def vite_react_refresh_tag(**options)
          url = Reader.client_url("@react-refresh") or return
          code = format(REACT_PREAMBLE, url: escape_javascript(path_to_asset(url)))
          javascript_tag(code, { type: "module", **options, nonce: options.fetch(:nonce, true) })
        end

        def vite_javascript_tag(*names, asset_type: :javascript, skip_preload_tags: false, skip_style_tags: false,
                                **options)
          vite = Reader.new(self)
          bundle = vite.bundle(names, asset_type)
          shared = { crossorigin: "", **options.except(:type, :media) }
          modules = ModuleTags.new(self, vite.version, shared)
          scripts = bundle.scripts.map { |url| Files.source(url, :javascript) }
          tags = [javascript_include_tag(*scripts, type: options.fetch(:type, "module"), **shared)]
          tags << assetmap_vite_preloads(modules, bundle.preloads, shared) unless skip_preload_tags
          media = options.fetch(:media, "screen")
          tags << assetmap_vite_styles(bundle.styles, media:, **shared) unless skip_style_tags
          assetmap_with_import_map(modules, vite.version, scripts, safe_join(tags))
        end

        def vite_stylesheet_tag(*names, **options)
          vite = Reader.new(self)
          assetmap_vite_styles(names.map { |name| path_to_asset(vite.url(name, :stylesheet)) }, **options)
        end

        def vite_image_tag(name, **options)
          vite = Reader.new(self)
          image_tag(vite.url(name), Files.with_srcset(options) { vite.url(_1) })
        end

        def vite_picture_tag(*sources, &)
          raise NotImplementedError, "vite_picture_tag needs Rails 7.1 or later" unless respond_to?(:picture_tag)

          names = sources.flatten
          options = names.extract_options!
          picture_tag(*names.map { |name| vite_asset_path(name) }, options, &)
        end

        private

        def assetmap_vite_styles(urls, **options)
          stylesheet_link_tag(*urls.map { |url| Files.source(url, :stylesheet) }, **options.except(:extname))
        end

        def assetmap_vite_preloads(modules, urls, options)
          return "" if urls.empty?

          hrefs = urls.map { |url| modules.href(url) }
          links = hrefs.map { |href| "<#{href}>; rel=modulepreload; as=script; crossorigin=#{options[:crossorigin]}" }
          try(:request).try(:send_early_hints, "Link" => links.join(",")) unless modules.import_map?
          attributes = options.except(:host, :protocol).merge(nonce: modules.nonce)
          safe_join(hrefs.map { |href| tag.link(rel: "modulepreload", href:, as: "script", **attributes) }, "\n")
        end

        def assetmap_with_import_map(modules, version, scripts, tags)
          return tags unless modules.import_map?

          modules.mend_link_header(scripts)
          html = safe_join([modules.import_map, tags], "\n")
          Document.current&.record(self, version, html, finish: true)
          html
        end
      end
    end
  end
end
