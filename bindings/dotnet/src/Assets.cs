using System;
using System.Collections.Generic;

namespace AssetMap
{
    /// <summary>The calls that a <see cref="Resolver"/> and a <see cref="Page"/> have in common.</summary>
    public abstract class Assets : IDisposable
    {
        internal Assets() { }

        /// <summary>A digest of what is served, which is the same on every machine.</summary>
        public string Version => Read((version, _) => Results.Text(Native.assetmap_manifest_version(version.Handle)));

        /// <summary>A number that grows with each version served; 0 while there is none.</summary>
        public abstract long Generation { get; }

        /// <summary>The URL of an asset.</summary>
        /// <exception cref="AssetNotFoundException">The name is unknown.</exception>
        public string Url(string name) => Cached(name) ?? LookUpUrl(name);

        /// <summary>The URL of an asset, or null.</summary>
        public string Get(string name) => Cached(name) ?? LookUpOptionalUrl(name);

        /// <summary>The asset's Subresource Integrity value, or null.</summary>
        public string Integrity(string name) => Asset(name)?.Integrity;

        /// <summary>All that is known of an asset, or null for an unknown name.</summary>
        public Asset Asset(string name) => Read((version, arguments) => FindAsset(version, arguments, name));

        /// <summary>An entry's files in load order.</summary>
        /// <exception cref="EntryNotFoundException">The name is unknown.</exception>
        public Entry Entry(string name) => Read((version, arguments) =>
        {
            var text = arguments.Text(name, nameof(name));
            Results.Check(Native.assetmap_manifest_entry(version.Handle, text, out var entry, out var error), error);
            return Results.Take(entry, found => new Entry(found), Native.assetmap_entry_free);
        });

        /// <summary>The file of an asset that the manifest names.</summary>
        public string Path(string name) => Read((version, arguments) =>
        {
            var text = arguments.Text(name, nameof(name));
            Results.Check(Native.assetmap_manifest_path(version.Handle, text, out var path, out var error), error);
            return Results.TakeText(path);
        });

        /// <summary>The bytes of an asset's file.</summary>
        public byte[] Content(string name) => Read((version, arguments) =>
        {
            var text = arguments.Text(name, nameof(name));
            Results.Check(Native.assetmap_manifest_content(version.Handle, text, out var bytes, out var error), error);
            return Results.TakeBytes(bytes);
        });

        /// <summary>The names of the assets.</summary>
        public IReadOnlyList<string> Names() => Read((version, _) =>
        {
            Results.Check(Native.assetmap_manifest_names(version.Handle, out var names, out var error), error);
            return Results.TakeTexts(names);
        });

        /// <summary>The names of the entries.</summary>
        public IReadOnlyList<string> EntryNames() => Read((version, _) =>
        {
            Results.Check(Native.assetmap_manifest_entry_names(version.Handle, out var names, out var error), error);
            return Results.TakeTexts(names);
        });

        /// <summary>The modulepreload and script tags of entries or assets, each file once.</summary>
        public string ScriptTags(params string[] names) => ScriptTags(names, null);

        /// <summary>The same, with attributes: true writes a bare one, and false or null omits it.</summary>
        public string ScriptTags(IEnumerable<string> names, IEnumerable<KeyValuePair<string, object>> attributes) =>
            Tags(Native.Tags.Scripts, names, attributes);

        /// <summary>The stylesheet tags of entries or assets, each file once.</summary>
        public string StyleTags(params string[] names) => StyleTags(names, null);

        /// <summary>The same, with attributes.</summary>
        public string StyleTags(IEnumerable<string> names, IEnumerable<KeyValuePair<string, object>> attributes) =>
            Tags(Native.Tags.Styles, names, attributes);

        /// <summary>Preload hints for entries, and for assets such as fonts.</summary>
        public string PreloadTags(params string[] names) => PreloadTags(names, null);

        /// <summary>The same, with attributes.</summary>
        public string PreloadTags(IEnumerable<string> names, IEnumerable<KeyValuePair<string, object>> attributes) =>
            Tags(Native.Tags.Preload, names, attributes);

        /// <summary>The manifest's import map, or else one of its scripts.</summary>
        public string ImportMapTag(IEnumerable<KeyValuePair<string, object>> attributes = null) =>
            Tags(Native.Tags.ImportMap, new string[0], attributes);

        /// <summary>webpack's runtime inline. Empty unless the manifest holds its code.</summary>
        public string RuntimeTag(IEnumerable<KeyValuePair<string, object>> attributes = null) =>
            Tags(Native.Tags.Runtime, new string[0], attributes);

        /// <summary>Frees the native object. Later calls throw <see cref="ObjectDisposedException"/>.</summary>
        public abstract void Dispose();

        /// <summary>The version to answer from, which may be freed at any moment unless it is retained.</summary>
        internal abstract Snapshot Current();

        /// <summary>The URL that the current version has kept for a name, or null.</summary>
        internal abstract string Cached(string name);

        internal abstract uint WriteTags(
            Snapshot version, Native.Tags kind, Native.Str[] names, Native.Attribute[] attributes,
            out IntPtr html, out IntPtr error);

        internal string Tags(
            Native.Tags kind, IEnumerable<string> names, IEnumerable<KeyValuePair<string, object>> attributes) =>
            Read((version, arguments) =>
            {
                var texts = arguments.Texts(names, nameof(names));
                var code = WriteTags(
                    version, kind, texts, arguments.Attributes(attributes), out var html, out var error);
                Results.Check(code, error);
                return Results.TakeText(html);
            });

        internal T Read<T>(Func<Snapshot, Arguments, T> read)
        {
            var version = Current();
            while (!version.TryRetain())
            {
                version = Current();
            }
            try
            {
                using (var arguments = new Arguments())
                {
                    return read(version, arguments);
                }
            }
            finally
            {
                version.Release();
            }
        }

        // Apart from Url and Get, whose hits would otherwise allocate a closure.
        private string LookUpUrl(string name) => Read((version, arguments) =>
        {
            var text = arguments.Text(name, nameof(name));
            Results.Check(Native.assetmap_manifest_url(version.Handle, text, out var url, out var error), error);
            return version.Remember(text, Results.TakeText(url));
        });

        private string LookUpOptionalUrl(string name) => Read((version, arguments) =>
            version.Remember(arguments.Text(name, nameof(name)), FindAsset(version, arguments, name)?.Url));

        private static Asset FindAsset(Snapshot version, Arguments arguments, string name)
        {
            var text = arguments.Text(name, nameof(name));
            Results.Check(Native.assetmap_manifest_asset(version.Handle, text, out var asset, out var error), error);
            return asset == IntPtr.Zero ? null : Results.Take(asset, found =>
                new Asset(found), Native.assetmap_asset_free);
        }
    }
}
