using System;
using System.Collections;
using System.Collections.Generic;
using System.Globalization;
using System.Linq;

namespace AssetMap
{
    /// <summary>How a resolver notices a new build.</summary>
    public enum ReloadMode
    {
        /// <summary>At most once per interval, one caller checks the files.</summary>
        Poll,

        /// <summary>A thread reloads on file events.</summary>
        Watch,

        /// <summary>Only <see cref="Resolver.Reload"/> checks.</summary>
        Off,
    }

    /// <summary>A resolver's options. Null selects the default.</summary>
    public sealed class ResolverOptions
    {
        /// <summary>Prefix for relative values.</summary>
        public string BaseUrl { get; set; }

        /// <summary>Prefix for root-relative URLs: a CDN origin, a path, or both.</summary>
        public string AssetHost { get; set; }

        /// <summary>The manifest's format, instead of detection.</summary>
        public string Format { get; set; }

        /// <summary>Entries as ordered lists of asset names. They win over the manifest's.</summary>
        public Dictionary<string, string[]> Entries { get; } = new Dictionary<string, string[]>();

        /// <summary>Whether tags carry the manifest's digests.</summary>
        public bool? Integrity { get; set; }

        /// <summary>How a new build is noticed.</summary>
        public ReloadMode? Reload { get; set; }

        /// <summary>The least time between two polls; 0 checks on every call.</summary>
        public int? PollIntervalMs { get; set; }

        /// <summary>Adopt a manifest only when every local file that it names exists under this folder.</summary>
        public string VerifyRoot { get; set; }

        /// <summary>Let a missing or unusable manifest fail lookups instead of the constructor.</summary>
        public bool? Lazy { get; set; }

        /// <summary>Follow the hot file of Mix or of Laravel's Vite plugin.</summary>
        public bool? Hot { get; set; }

        /// <summary>The origin of a running dev server.</summary>
        public string DevServer { get; set; }

        /// <summary>The folders that are served, each with its URL, which gives a build its prefix.</summary>
        public Dictionary<string, string> StaticFolders { get; } = new Dictionary<string, string>();

        /// <summary>Whether the scripts are ES modules, instead of detection.</summary>
        public bool? Module { get; set; }

        /// <summary>For tests with no build: names resolve to themselves and tags are empty.</summary>
        public bool? Stub { get; set; }

        /// <summary>Gets each reload failure once. By default they go to standard error.</summary>
        public Action<string> LogError { get; set; }

        /// <summary>Gets each warning once. By default they go to standard error.</summary>
        public Action<string> LogWarning { get; set; }

        internal string ToJson() => Json(new Dictionary<string, object>
        {
            ["base_url"] = BaseUrl,
            ["asset_host"] = AssetHost,
            ["format"] = Format,
            ["entries"] = Entries,
            ["integrity"] = Integrity,
            ["reload"] = Reload?.ToString().ToLowerInvariant(),
            ["poll_interval_ms"] = PollIntervalMs,
            ["verify_root"] = VerifyRoot,
            ["lazy"] = Lazy,
            ["hot"] = Hot,
            ["dev_server"] = DevServer,
            ["static_folders"] = StaticFolders,
            ["module"] = Module,
            ["stub"] = Stub,
        });

        // netstandard2.0 has no JSON writer, and this library has no dependency.
        private static string Json(object value)
        {
            if (value is string text)
            {
                var characters = text.Select(c => c < ' ' || c == '"' || c == '\\' ? $"\\u{(int)c:x4}" : c.ToString());
                return "\"" + string.Concat(characters) + "\"";
            }
            if (value is IDictionary map)
            {
                return "{" + string.Join(",", map.Keys.Cast<string>().Select(key =>
                    Json(key) + ":" + Json(map[key]))) + "}";
            }
            if (value is string[] items)
            {
                return "[" + string.Join(",", items.Select(Json)) + "]";
            }
            return value == null ? "null" : Convert.ToString(value, CultureInfo.InvariantCulture).ToLowerInvariant();
        }
    }
}
