using System;
using System.Runtime.InteropServices;

namespace AssetMap
{
    /// <summary>Keeps a native object alive during each call, even if another thread disposes it.</summary>
    internal abstract class Handle : SafeHandle
    {
        protected Handle() : base(IntPtr.Zero, true) { }

        public override bool IsInvalid => handle == IntPtr.Zero;

        protected abstract void Free(IntPtr pointer);

        protected override bool ReleaseHandle()
        {
            Free(handle);
            return true;
        }
    }

    internal sealed class ResolverHandle : Handle
    {
        protected override void Free(IntPtr pointer) => Native.assetmap_resolver_free(pointer);
    }

    internal sealed class ManifestHandle : Handle
    {
        private long pressure;

        /// <summary>Tells the collector what a page that nobody disposes keeps alive.</summary>
        public void AddMemoryPressure()
        {
            pressure = (long)Native.assetmap_manifest_heap_size(this) + 1;
            GC.AddMemoryPressure(pressure);
        }

        protected override void Free(IntPtr pointer)
        {
            Native.assetmap_manifest_free(pointer);
            if (pressure > 0)
            {
                GC.RemoveMemoryPressure(pressure);
            }
        }
    }

    internal sealed class PageHandle : Handle
    {
        protected override void Free(IntPtr pointer) => Native.assetmap_page_free(pointer);
    }
}
