using System.Collections.Concurrent;
using System.Collections.Generic;
using System.Threading;

namespace AssetMap
{
    /// <summary>
    /// One manifest version, with the URLs that were looked up in it. Its users are counted, because
    /// the garbage collector cannot see how large it is and would let old versions pile up.
    /// </summary>
    internal sealed class Snapshot
    {
        // Callers can pass endless different names, through query strings.
        private const int MostCached = 4096, LongestCached = 1024;

        private readonly ConcurrentDictionary<string, string> urls =
            new ConcurrentDictionary<string, string>(new NameComparer());
        private int cached;
        private int users = 1;

        public Snapshot(ManifestHandle handle)
        {
            Handle = handle;
            handle.AddMemoryPressure();
            Generation = Native.assetmap_manifest_generation(handle);
        }

        public ManifestHandle Handle { get; }

        public ulong Generation { get; }

        public bool TryGetUrl(string name, out string url) => urls.TryGetValue(name, out url);

        public string Remember(string name, string url)
        {
            if (url != null && name.Length <= LongestCached && url.Length <= LongestCached
                && urls.TryAdd(name, url)
                && Interlocked.Increment(ref cached) % MostCached == 0)
            {
                urls.Clear();
            }
            return url;
        }

        /// <summary>False if the version has already been freed.</summary>
        public bool TryRetain()
        {
            for (var seen = Volatile.Read(ref users); seen > 0; seen = Volatile.Read(ref users))
            {
                if (Interlocked.CompareExchange(ref users, seen + 1, seen) == seen)
                {
                    return true;
                }
            }
            return false;
        }

        public void Release()
        {
            if (Interlocked.Decrement(ref users) == 0)
            {
                Handle.Dispose();
            }
        }

        /// <summary>The default hash is slow so that it resists flooding, which a bounded cache need not.</summary>
        private sealed class NameComparer : IEqualityComparer<string>
        {
            public bool Equals(string one, string other) => one == other;

            public unsafe int GetHashCode(string name)
            {
                var hash = 0UL;
                fixed (char* characters = name)
                {
                    var index = 0;
                    for (; index + 4 <= name.Length; index += 4)
                    {
                        hash = Mix(hash, *(ulong*)(characters + index));
                    }
                    for (; index < name.Length; index++)
                    {
                        hash = Mix(hash, characters[index]);
                    }
                }
                return (int)(hash >> 32);
            }

            private static ulong Mix(ulong hash, ulong bits) =>
                unchecked(((hash << 26 | hash >> 38) ^ bits) * 0x9E3779B97F4A7C15);
        }
    }
}
