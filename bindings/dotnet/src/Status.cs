using System;
using System.Collections.Generic;

namespace AssetMap
{
    /// <summary>A resolver's state at one moment.</summary>
    public sealed class Status
    {
        internal Status(IntPtr status)
        {
            var microseconds = (long)Native.assetmap_status_loaded_at(status);
            var error = Native.assetmap_status_last_error(status);
            Generation = (long)Native.assetmap_status_generation(status);
            Format = Results.Text(Native.assetmap_status_format(status));
            Sources = Results.Texts(Native.assetmap_status_sources(status));
            if (microseconds != 0)
            {
                LoadedAt = DateTimeOffset.FromUnixTimeSeconds(0).AddTicks(microseconds * 10);
            }
            LastError = error == IntPtr.Zero ? null : AssetMapException.From(error);
            Warnings = Results.Texts(Native.assetmap_status_warnings(status));
            Reload = (ReloadMode)Enum.Parse(
                typeof(ReloadMode), Results.Text(Native.assetmap_status_reload(status)), true);
            DevServer = Results.Text(Native.assetmap_status_dev_server(status));
        }

        /// <summary>Grows by one with each version served; 0 before the first.</summary>
        public long Generation { get; }

        /// <summary>The format of the manifest being served, or null.</summary>
        public string Format { get; }

        /// <summary>The files being served, or the configured paths while there are none.</summary>
        public IReadOnlyList<string> Sources { get; }

        /// <summary>When the version being served was loaded.</summary>
        public DateTimeOffset? LoadedAt { get; }

        /// <summary>Why the newest manifest is not the one being served, or null.</summary>
        public AssetMapException LastError { get; }

        /// <summary>What was repaired, skipped or overridden while loading.</summary>
        public IReadOnlyList<string> Warnings { get; }

        /// <summary>The mode in effect, which is Poll where Watch had to fall back.</summary>
        public ReloadMode Reload { get; }

        /// <summary>The origin of the dev server that URLs point to, or null.</summary>
        public string DevServer { get; }
    }
}
