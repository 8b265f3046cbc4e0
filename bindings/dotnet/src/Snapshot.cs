using System;
using System.Threading;

namespace AssetMap
{
    /// <summary>
    /// One manifest version, with the URLs that were looked up in it. Its users are counted, because
    /// the garbage collector cannot see how large it is and would let old versions pile up.
    /// </summary>
    internal sealed class Snapshot
    {
        private readonly Snapshot original;
        private string[] urls = new string[0];
        private int users = 1;

        /// <summary>One with another asset host takes over a count of its original.</summary>
        public Snapshot(ManifestHandle handle, Snapshot retainedOriginal = null)
        {
            Handle = handle;
            original = retainedOriginal;
            if (original == null)
            {
                handle.AddMemoryPressure();
            }
            Generation = Native.assetmap_manifest_generation(handle);
        }

        public ManifestHandle Handle { get; }

        public ulong Generation { get; }

        /// <summary>The URL that was kept under an id of the core's, or null. No URL has the id 0.</summary>
        public string Url(UIntPtr id)
        {
            var known = urls;
            return (ulong)id < (ulong)known.Length ? known[(int)id] : null;
        }

        /// <summary>Of two threads that grow the array, one's URL is lost, and is only looked up again.</summary>
        public string Remember(Native.Str name, string url)
        {
            var id = original == null ? (int)Native.assetmap_manifest_url_id(Handle, name) : 0;
            var known = urls;
            if (id >= known.Length)
            {
                Array.Resize(ref known, 2 * id + 1);
            }
            urls = known;
            return id == 0 ? url : known[id] ?? (known[id] = url);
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
                original?.Release();
            }
        }
    }
}
