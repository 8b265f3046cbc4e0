using System;
using System.Runtime.InteropServices;
using System.Security;

namespace AssetMap
{
    /// <summary>The declarations of assetmap.h, under their own names. C's bool is a byte.</summary>
    [SuppressUnmanagedCodeSecurity]
    internal static class Native
    {
        public const uint AbiVersion = 1;
        public const int LinkHeaderBudget = 1000;
        // Not "assetmap": to Windows, assetmap.dll and AssetMap.dll are one name.
        public const string Library = "libassetmap";

        public enum Tags : uint { Scripts, Styles, ImportMap, Runtime, Prefetch, ReactRefresh, Preload }

        [StructLayout(LayoutKind.Sequential)]
        public struct Str
        {
            public IntPtr Data;
            public UIntPtr Length;
        }

        [StructLayout(LayoutKind.Sequential)]
        public struct Source
        {
            public Str Path;
            public Str BaseUrl;
        }

        [StructLayout(LayoutKind.Sequential)]
        public struct Attribute
        {
            public const uint Bare = 1, Omitted = 2;

            public Str Name;
            public Str Value;
            public uint Flags;
        }

        [DllImport(Library)]
        public static extern uint assetmap_abi_version();

        [DllImport(Library)]
        public static extern Str assetmap_asset_url(IntPtr asset);

        [DllImport(Library)]
        public static extern Str assetmap_asset_integrity(IntPtr asset);

        [DllImport(Library)]
        public static extern byte assetmap_asset_is_module(IntPtr asset);

        [DllImport(Library)]
        public static extern void assetmap_asset_free(IntPtr asset);

        [DllImport(Library)]
        public static extern IntPtr assetmap_entry_get(IntPtr entry, uint list, UIntPtr index);

        [DllImport(Library)]
        public static extern byte assetmap_entry_is_inferred(IntPtr entry);

        [DllImport(Library)]
        public static extern void assetmap_entry_free(IntPtr entry);

        [DllImport(Library)]
        public static extern uint assetmap_error_code(IntPtr error);

        [DllImport(Library)]
        public static extern Str assetmap_error_message(IntPtr error);

        [DllImport(Library)]
        public static extern Str assetmap_error_path(IntPtr error);

        [DllImport(Library)]
        public static extern UIntPtr assetmap_error_line(IntPtr error);

        [DllImport(Library)]
        public static extern UIntPtr assetmap_error_column(IntPtr error);

        [DllImport(Library)]
        public static extern IntPtr assetmap_error_suggestions(IntPtr error);

        [DllImport(Library)]
        public static extern void assetmap_error_free(IntPtr error);

        [DllImport(Library)]
        public static extern uint assetmap_manifest_url(
            ManifestHandle manifest, Str name, out IntPtr result, out IntPtr error);

        [DllImport(Library)]
        public static extern UIntPtr assetmap_manifest_url_id(ManifestHandle manifest, Str name);

        [DllImport(Library)]
        public static extern uint assetmap_manifest_path(
            ManifestHandle manifest, Str name, out IntPtr result, out IntPtr error);

        [DllImport(Library)]
        public static extern uint assetmap_manifest_content(
            ManifestHandle manifest, Str name, out IntPtr result, out IntPtr error);

        [DllImport(Library)]
        public static extern Str assetmap_manifest_version(ManifestHandle manifest);

        [DllImport(Library)]
        public static extern uint assetmap_manifest_with_asset_host(
            ManifestHandle manifest, Str assetHost, out ManifestHandle result, out IntPtr error);

        [DllImport(Library)]
        public static extern uint assetmap_manifest_asset(
            ManifestHandle manifest, Str name, out IntPtr result, out IntPtr error);

        [DllImport(Library)]
        public static extern uint assetmap_manifest_entry(
            ManifestHandle manifest, Str name, out IntPtr result, out IntPtr error);

        [DllImport(Library)]
        public static extern uint assetmap_manifest_names(ManifestHandle manifest, out IntPtr result, out IntPtr error);

        [DllImport(Library)]
        public static extern uint assetmap_manifest_entry_names(
            ManifestHandle manifest, out IntPtr result, out IntPtr error);

        [DllImport(Library)]
        public static extern uint assetmap_manifest_tags(
            ManifestHandle manifest, Tags kind, Str[] names, UIntPtr nameCount, Attribute[] attributes,
            UIntPtr attributeCount, out IntPtr result, out IntPtr error);

        [DllImport(Library)]
        public static extern ulong assetmap_manifest_generation(ManifestHandle manifest);

        [DllImport(Library)]
        public static extern UIntPtr assetmap_manifest_heap_size(ManifestHandle manifest);

        [DllImport(Library)]
        public static extern void assetmap_manifest_free(IntPtr manifest);

        [DllImport(Library)]
        public static extern uint assetmap_page_new(
            ManifestHandle manifest, Str nonce, out PageHandle result, out IntPtr error);

        [DllImport(Library)]
        public static extern uint assetmap_page_new_whole(
            ManifestHandle manifest, Str nonce, out PageHandle result, out IntPtr error);

        [DllImport(Library)]
        public static extern uint assetmap_page_mark(PageHandle page, Str name, out IntPtr result, out IntPtr error);

        [DllImport(Library)]
        public static extern uint assetmap_page_finish(PageHandle page, Str html, out IntPtr result, out IntPtr error);

        [DllImport(Library)]
        public static extern uint assetmap_page_require(PageHandle page, Str name, out IntPtr error);

        [DllImport(Library)]
        public static extern uint assetmap_page_tags(
            PageHandle page, Tags kind, Str[] names, UIntPtr nameCount, Attribute[] attributes, UIntPtr attributeCount,
            out IntPtr result, out IntPtr error);

        [DllImport(Library)]
        public static extern uint assetmap_page_link_header(
            PageHandle page, UIntPtr maxBytes, out IntPtr result, out IntPtr error);

        [DllImport(Library)]
        public static extern uint assetmap_page_claim(PageHandle page, Str url, out byte isNew, out IntPtr error);

        [DllImport(Library)]
        public static extern void assetmap_page_free(IntPtr page);

        [DllImport(Library)]
        public static extern uint assetmap_resolver_open_sources(
            Source[] sources, UIntPtr sourceCount, Str options, out ResolverHandle result, out IntPtr error);

        [DllImport(Library)]
        public static extern uint assetmap_resolver_reload(ResolverHandle resolver, out IntPtr error);

        [DllImport(Library)]
        public static extern uint assetmap_resolver_update(ResolverHandle resolver, Str manifest, out IntPtr error);

        [DllImport(Library)]
        public static extern uint assetmap_resolver_status(
            ResolverHandle resolver, out IntPtr result, out IntPtr error);

        [DllImport(Library)]
        public static extern uint assetmap_resolver_poll(
            ResolverHandle resolver, out IntPtr failures, out IntPtr warnings, out IntPtr error);

        [DllImport(Library)]
        public static extern uint assetmap_resolver_peek(
            ResolverHandle resolver, out ManifestHandle result, out IntPtr error);

        [DllImport(Library)]
        public static extern ulong assetmap_resolver_idle_generation(ResolverHandle resolver);

        [DllImport(Library, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern UIntPtr assetmap_resolver_try_url_id(
            ResolverHandle resolver, ulong generation, string name, UIntPtr length);

        [DllImport(Library)]
        public static extern void assetmap_resolver_free(IntPtr resolver);

        [DllImport(Library)]
        public static extern ulong assetmap_status_generation(IntPtr status);

        [DllImport(Library)]
        public static extern Str assetmap_status_format(IntPtr status);

        [DllImport(Library)]
        public static extern IntPtr assetmap_status_sources(IntPtr status);

        [DllImport(Library)]
        public static extern ulong assetmap_status_loaded_at(IntPtr status);

        [DllImport(Library)]
        public static extern IntPtr assetmap_status_last_error(IntPtr status);

        [DllImport(Library)]
        public static extern IntPtr assetmap_status_warnings(IntPtr status);

        [DllImport(Library)]
        public static extern Str assetmap_status_reload(IntPtr status);

        [DllImport(Library)]
        public static extern Str assetmap_status_dev_server(IntPtr status);

        [DllImport(Library)]
        public static extern void assetmap_status_free(IntPtr status);

        [DllImport(Library)]
        public static extern Str assetmap_string_text(IntPtr text);

        [DllImport(Library)]
        public static extern void assetmap_string_free(IntPtr text);

        [DllImport(Library)]
        public static extern UIntPtr assetmap_strings_count(IntPtr strings);

        [DllImport(Library)]
        public static extern Str assetmap_strings_get(IntPtr strings, UIntPtr index);

        [DllImport(Library)]
        public static extern void assetmap_strings_free(IntPtr strings);
    }
}
