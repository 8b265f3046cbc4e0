using System;
using System.Collections.Generic;
using System.Linq;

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
            : this(paths?.Select(path => new Source(path)), options) { }

        /// <summary>Opens builds that each have their own prefix.</summary>
        public Resolver(IEnumerable<Source> paths, ResolverOptions options = null)
        {
            NativeLoader.Register();
            if (Native.assetmap_abi_version() != Native.AbiVersion)
            {
                throw new AssetMapException("libassetmap and AssetMap.dll do not match. Use both from one release");
            }
            options = options ?? new ResolverOptions();
            logError = options.LogError ?? LogToConsole;
            logWarning = options.LogWarning ?? LogToConsole;
            using (var arguments = new Arguments())
            {
                var sources = paths?.Select(arguments.Source).ToArray()
                    ?? throw new ArgumentNullException(nameof(paths));
                var json = arguments.Text(options.ToJson(), nameof(options));
                var code = Native.assetmap_resolver_open_sources(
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
        public Page Page(string nonce = null) => Page(nonce, null);

        /// <summary>
        /// The same, with an asset host in place of the option's. If whole, each tag call writes all
        /// that its names need, for Finish to put right.
        /// </summary>
        public Page Page(string nonce, string assetHost, bool whole = false) =>
            Read((version, arguments) => Begin(version, arguments, nonce, assetHost, whole));

        private static Page Begin(Snapshot version, Arguments arguments, string nonce, string assetHost, bool whole)
        {
            var text = arguments.Text(nonce ?? "", nameof(nonce));
            ManifestHandle moved = null;
            IntPtr error;
            if (assetHost != null)
            {
                var host = arguments.Text(assetHost, nameof(assetHost));
                var moving = Native.assetmap_manifest_with_asset_host(version.Handle, host, out moved, out error);
                Results.Check(moving, error);
            }
            PageHandle page;
            var code = whole
                ? Native.assetmap_page_new_whole(moved ?? version.Handle, text, out page, out error)
                : Native.assetmap_page_new(moved ?? version.Handle, text, out page, out error);
            Results.Check(code, error);
            version.TryRetain();
            return new Page(page, moved == null ? version : new Snapshot(moved, version));
        }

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

        internal override string Cached(string name)
        {
            var version = newest;
            var length = (UIntPtr)(name ?? throw new ArgumentNullException(nameof(name))).Length;
            return version?.Url(Native.assetmap_resolver_try_url_id(handle, version.Generation, name, length));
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
