using System;
using System.Collections.Generic;
using System.Text;
using System.Threading;

namespace AssetMap
{
    /// <summary>One document: one manifest version, each file once.</summary>
    public sealed class Page : Assets
    {
        private readonly PageHandle handle;
        private Snapshot pinned;

        internal Page(PageHandle handle, Snapshot retained)
        {
            this.handle = handle;
            pinned = retained;
        }

        /// <inheritdoc/>
        public override long Generation => (long)Current().Generation;

        /// <summary>Adds entries to the later tag calls.</summary>
        public void Require(params string[] names)
        {
            using (var arguments = new Arguments())
            {
                foreach (var name in arguments.Texts(names, nameof(names)))
                {
                    Results.Check(Native.assetmap_page_require(handle, name, out var error), error);
                }
            }
        }

        /// <summary>Requires entries, and gives inert elements to print, which Finish replaces.</summary>
        public string Mark(params string[] names)
        {
            using (var arguments = new Arguments())
            {
                var marks = "";
                foreach (var name in arguments.Texts(names, nameof(names)))
                {
                    Results.Check(Native.assetmap_page_mark(handle, name, out var mark, out var error), error);
                    marks += Results.TakeText(mark);
                }
                return marks;
            }
        }

        /// <summary>The document without repeated scripts and stylesheets, and with the required entries.</summary>
        public string Finish(string html) =>
            Encoding.UTF8.GetString(Finish(html == null ? null : Encoding.UTF8.GetBytes(html)));

        /// <summary>The same, for any encoding that extends ASCII.</summary>
        public byte[] Finish(byte[] html)
        {
            using (var arguments = new Arguments())
            {
                var bytes = arguments.Bytes(html ?? throw new ArgumentNullException(nameof(html)));
                Results.Check(Native.assetmap_page_finish(handle, bytes, out var finished, out var error), error);
                return Results.TakeBytes(finished);
            }
        }

        /// <summary>Prefetch tags for the files of these entries, or of all, that the page does not use.</summary>
        public string PrefetchTags(params string[] names) => PrefetchTags(names, null);

        /// <summary>The same, with attributes.</summary>
        public string PrefetchTags(IEnumerable<string> names, IEnumerable<KeyValuePair<string, object>> attributes) =>
            Tags(Native.Tags.Prefetch, names, attributes);

        /// <summary>React's preamble for Vite's dev server. Empty without one.</summary>
        public string ReactRefreshTag(IEnumerable<KeyValuePair<string, object>> attributes = null) =>
            Tags(Native.Tags.ReactRefresh, new string[0], attributes);

        /// <summary>A Link header value for the files written or required so far, styles first.</summary>
        public string LinkHeader(int maxBytes = Native.LinkHeaderBudget)
        {
            var budget = maxBytes >= 0 ? (UIntPtr)maxBytes : throw new ArgumentOutOfRangeException(nameof(maxBytes));
            Results.Check(Native.assetmap_page_link_header(handle, budget, out var header, out var error), error);
            return Results.TakeText(header);
        }

        /// <summary>Marks a file as loaded, and tells whether it was new to the page.</summary>
        public bool Claim(string url)
        {
            using (var arguments = new Arguments())
            {
                var text = arguments.Text(url, nameof(url));
                Results.Check(Native.assetmap_page_claim(handle, text, out var isNew, out var error), error);
                return isNew != 0;
            }
        }

        /// <inheritdoc/>
        public override void Dispose()
        {
            handle.Dispose();
            Interlocked.Exchange(ref pinned, null)?.Release();
        }

        internal override Snapshot Current() =>
            Volatile.Read(ref pinned) ?? throw new ObjectDisposedException(nameof(Page));

        // Only for ASCII, which needs no encoder.
        internal override unsafe string Cached(string name)
        {
            const int Longest = 256;
            if ((name ?? throw new ArgumentNullException(nameof(name))).Length > Longest)
            {
                return null;
            }
            var bytes = stackalloc byte[name.Length];
            var bits = 0;
            for (var index = 0; index < name.Length; index++)
            {
                bits |= name[index];
                bytes[index] = (byte)name[index];
            }
            var text = new Native.Str { Data = (IntPtr)bytes, Length = (UIntPtr)name.Length };
            var version = Current();
            return bits < 128 ? version.Url(Native.assetmap_manifest_url_id(version.Handle, text)) : null;
        }

        internal override uint WriteTags(
            Snapshot version, Native.Tags kind, Native.Str[] names, Native.Attribute[] attributes,
            out IntPtr html, out IntPtr error) =>
            Native.assetmap_page_tags(
                handle, kind, names, (UIntPtr)names.Length, attributes, (UIntPtr)attributes.Length,
                out html, out error);
    }
}
