using System;
using System.Collections.Generic;
using System.Runtime.InteropServices;
using System.Text;

namespace AssetMap
{
    /// <summary>Copies native results. The Take methods also free them.</summary>
    internal static class Results
    {
        public static unsafe string Text(Native.Str text) =>
            text.Data == IntPtr.Zero ? null : Encoding.UTF8.GetString((byte*)text.Data, checked((int)text.Length));

        public static IReadOnlyList<string> Texts(IntPtr strings)
        {
            var texts = new string[(int)Native.assetmap_strings_count(strings)];
            for (var index = 0; index < texts.Length; index++)
            {
                texts[index] = Text(Native.assetmap_strings_get(strings, (UIntPtr)index));
            }
            return texts;
        }

        public static T Take<T>(IntPtr owned, Func<IntPtr, T> copy, Action<IntPtr> free)
        {
            try
            {
                return copy(owned);
            }
            finally
            {
                free(owned);
            }
        }

        public static string TakeText(IntPtr owned) =>
            Take(owned, text => Text(Native.assetmap_string_text(text)), Native.assetmap_string_free);

        public static byte[] TakeBytes(IntPtr owned) => Take(owned, Bytes, Native.assetmap_string_free);

        private static byte[] Bytes(IntPtr owned)
        {
            var text = Native.assetmap_string_text(owned);
            var bytes = new byte[checked((int)text.Length)];
            Marshal.Copy(text.Data, bytes, 0, bytes.Length);
            return bytes;
        }

        public static IReadOnlyList<string> TakeTexts(IntPtr owned) => Take(owned, Texts, Native.assetmap_strings_free);

        /// <summary>Throws the error of a call that failed.</summary>
        public static void Check(uint code, IntPtr error)
        {
            if (code != 0)
            {
                throw Take(error, AssetMapException.From, Native.assetmap_error_free);
            }
        }
    }
}
