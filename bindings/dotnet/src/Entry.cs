using System;
using System.Collections.Generic;

namespace AssetMap
{
    /// <summary>One file, with its final URL.</summary>
    public sealed class Asset
    {
        internal Asset(IntPtr asset)
        {
            Url = Results.Text(Native.assetmap_asset_url(asset));
            Integrity = Results.Text(Native.assetmap_asset_integrity(asset));
            Module = Native.assetmap_asset_is_module(asset) != 0;
        }

        /// <summary>The URL for a browser.</summary>
        public string Url { get; }

        /// <summary>The Subresource Integrity value, or null.</summary>
        public string Integrity { get; }

        /// <summary>Whether the file is an ES module.</summary>
        public bool Module { get; }
    }

    /// <summary>The files that one entry point needs, in load order.</summary>
    public sealed class Entry
    {
        internal Entry(IntPtr entry)
        {
            Scripts = Files(entry, 0);
            Styles = Files(entry, 1);
            Preloads = Files(entry, 2);
            Inferred = Native.assetmap_entry_is_inferred(entry) != 0;
        }

        /// <summary>The scripts to run.</summary>
        public IReadOnlyList<Asset> Scripts { get; }

        /// <summary>The stylesheets to apply.</summary>
        public IReadOnlyList<Asset> Styles { get; }

        /// <summary>The modules that the scripts import.</summary>
        public IReadOnlyList<Asset> Preloads { get; }

        /// <summary>Whether the lists were worked out, and not stated or declared.</summary>
        public bool Inferred { get; }

        private static List<Asset> Files(IntPtr entry, uint list)
        {
            var files = new List<Asset>();
            IntPtr asset;
            while ((asset = Native.assetmap_entry_get(entry, list, (UIntPtr)files.Count)) != IntPtr.Zero)
            {
                files.Add(new Asset(asset));
            }
            return files;
        }
    }
}
