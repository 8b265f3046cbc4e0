using System;
using System.Collections.Generic;

namespace AssetMap
{
    /// <summary>The base of assetmap's exceptions.</summary>
    public class AssetMapException : Exception
    {
        internal AssetMapException(string message) : base(message) { }

        /// <summary>The file at fault, or null.</summary>
        public string Path { get; private set; }

        /// <summary>The line of the fault, counted from 1.</summary>
        public int? Line { get; private set; }

        /// <summary>The column of the fault in characters, counted from 1.</summary>
        public int? Column { get; private set; }

        /// <summary>Known names that are close to an unknown one.</summary>
        public IReadOnlyList<string> Suggestions { get; private set; } = new string[0];

        internal static AssetMapException From(IntPtr error)
        {
            var exception = OfKind(
                Native.assetmap_error_code(error), Results.Text(Native.assetmap_error_message(error)));
            exception.Path = Results.Text(Native.assetmap_error_path(error));
            exception.Line = NonZero(Native.assetmap_error_line(error));
            exception.Column = NonZero(Native.assetmap_error_column(error));
            exception.Suggestions = Results.Texts(Native.assetmap_error_suggestions(error));
            return exception;
        }

        private static int? NonZero(UIntPtr number) => number == UIntPtr.Zero ? (int?)null : (int)number;

        private static AssetMapException OfKind(uint code, string message)
        {
            switch (code)
            {
                case 1: return new AssetNotFoundException(message);
                case 2: return new EntryNotFoundException(message);
                case 3: return new ManifestNotFoundException(message);
                case 4: return new InvalidManifestException(message);
                case 5: return new BuildNotReadyException(message);
                case 6: return new InvalidOptionException(message);
                default: return new AssetMapException(message);
            }
        }
    }

    /// <summary>The manifest has no asset of that name.</summary>
    public sealed class AssetNotFoundException : AssetMapException
    {
        internal AssetNotFoundException(string message) : base(message) { }
    }

    /// <summary>The manifest has no entry of that name, or cannot tell which files it needs.</summary>
    public sealed class EntryNotFoundException : AssetMapException
    {
        internal EntryNotFoundException(string message) : base(message) { }
    }

    /// <summary>There is no manifest to read.</summary>
    public sealed class ManifestNotFoundException : AssetMapException
    {
        internal ManifestNotFoundException(string message) : base(message) { }
    }

    /// <summary>The file is unreadable, or is not a usable manifest.</summary>
    public sealed class InvalidManifestException : AssetMapException
    {
        internal InvalidManifestException(string message) : base(message) { }
    }

    /// <summary>The build is still compiling, has failed or is incomplete.</summary>
    public sealed class BuildNotReadyException : AssetMapException
    {
        internal BuildNotReadyException(string message) : base(message) { }
    }

    /// <summary>An option or a tag attribute is unusable.</summary>
    public sealed class InvalidOptionException : AssetMapException
    {
        internal InvalidOptionException(string message) : base(message) { }
    }
}
