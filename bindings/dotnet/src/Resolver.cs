using System;
using System.Collections.Generic;

namespace AssetMap
{
    /// <summary>Answers from the newest good manifest. Share one between threads.</summary>
    public sealed class Resolver : Assets
    {
        private readonly ResolverHandle handle;
        private readonly Action<string> logError, logWarning;
        private readonly object replacing = new object();
        private volatile Snapshot newest;
        private volatile bool isDisposed;

        /// <summary>Opens a manifest, or a folder to search for one.</summary>
        public Resolver(string path, ResolverOptions options = null) : this(new[] { path }, options) { }

        /// <summary>Opens several, of which later ones win; or none, for Update or a dev server.</summary>
        public Resolver(IEnumerable<string> paths, ResolverOptions options = null)
        {
            if (Native.assetmap_abi_version() != Native.AbiVersion)
            {
                throw new AssetMapException("libassetmap and AssetMap.dll do not match. Use both from one release");
            }
            options = options ?? new ResolverOptions();
            logError = options.LogError ?? LogToConsole;
            logWarning = options.LogWarning ?? LogToConsole;
            using (var arguments = new Arguments())
            {
                var sources = arguments.Texts(paths, nameof(paths));
                var json = arguments.Text(options.ToJson(), nameof(options));
                var code = Native.assetmap_resolver_open(
                    sources, (UIntPtr)sources.Length, json, out handle, out var error);
                Results.Check(code, error);
            }
            Poll();
        }

        /// <inheritdoc/>
        public override long Generation
        {
            get
            {
                var generation = (long)Native.assetmap_resolver_idle_generation(handle);
                return generation != 0 ? generation : Status().Generation;
            }
        }

        /// <summary>Begins a document on the current version, with a nonce for every tag.</summary>
        public Page Page(string nonce = null) => Read((version, arguments) =>
        {
            var text = arguments.Text(nonce ?? "", nameof(nonce));
            Results.Check(Native.assetmap_page_new(version.Handle, text, out var page, out var error), error);
            version.TryRetain();
            return new Page(page, version);
        });

        /// <summary>Checks the files now, and throws the reason if one is unusable.</summary>
        public void Reload() => Logged(Native.assetmap_resolver_reload(handle, out var error), error);

        /// <summary>Serves a manifest that the application fetched itself.</summary>
        public void Update(byte[] manifest)
        {
            using (var arguments = new Arguments())
            {
                var bytes = arguments.Bytes(manifest ?? throw new ArgumentNullException(nameof(manifest)));
                Logged(Native.assetmap_resolver_update(handle, bytes, out var error), error);
            }
        }

        /// <summary>What is being served, and why not something newer.</summary>
        public Status Status()
        {
            Results.Check(Native.assetmap_resolver_status(handle, out var status, out var error), error);
            var copy = Results.Take(status, found => new Status(found), Native.assetmap_status_free);
            Poll();
            return copy;
        }

        /// <inheritdoc/>
        public override void Dispose()
        {
            lock (replacing)
            {
                isDisposed = true;
                handle.Dispose();
                Replace(null);
            }
        }

        internal override Snapshot Current()
        {
            var version = newest;
            var isCurrent = version != null && version.Generation == Native.assetmap_resolver_idle_generation(handle);
            return isCurrent ? version : CatchUp();
        }

        internal override uint WriteTags(
            Snapshot version, Native.Tags kind, Native.Str[] names, Native.Attribute[] attributes,
            out IntPtr html, out IntPtr error) =>
            Native.assetmap_manifest_tags(
                version.Handle, kind, names, (UIntPtr)names.Length, attributes, (UIntPtr)attributes.Length,
                out html, out error);

        private Snapshot CatchUp()
        {
            // Outside the lock, so that other callers do not wait for a reload.
            Poll();
            lock (replacing)
            {
                ThrowIfDisposed();
                Results.Check(Native.assetmap_resolver_peek(handle, out var manifest, out var error), error);
                if (newest?.Generation == Native.assetmap_manifest_generation(manifest))
                {
                    manifest.Dispose();
                }
                else
                {
                    Replace(new Snapshot(manifest));
                }
                return newest;
            }
        }

        private void Replace(Snapshot version)
        {
            var old = newest;
            newest = version;
            old?.Release();
        }

        private void Logged(uint code, IntPtr error)
        {
            try
            {
                Results.Check(code, error);
            }
            finally
            {
                Poll();
            }
        }

        private void Poll()
        {
            ThrowIfDisposed();
            Results.Check(
                Native.assetmap_resolver_poll(handle, out var failures, out var warnings, out var error), error);
            var lines = new { Failures = Results.TakeTexts(failures), Warnings = Results.TakeTexts(warnings) };
            foreach (var line in lines.Failures)
            {
                logError(line);
            }
            foreach (var line in lines.Warnings)
            {
                logWarning(line);
            }
        }

        // The handle alone does not tell while another thread's call is still using it.
        private void ThrowIfDisposed()
        {
            if (isDisposed)
            {
                throw new ObjectDisposedException(nameof(Resolver));
            }
        }

        private static void LogToConsole(string message) => Console.Error.WriteLine("assetmap: " + message);
    }
}
