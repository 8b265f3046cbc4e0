using System;

namespace AssetMap
{
    /// <summary>The UTF-8 of a name on the path of a hit, where an encoder would cost more than the lookup.</summary>
    internal static class Ascii
    {
        private const ulong BeyondAscii = 0xFF80FF80FF80FF80;

        /// <summary>Writes a byte for each character, and tells whether those are the text.</summary>
        public static unsafe bool TryCopy(string text, byte* bytes)
        {
            ulong bits = 0;
            var index = 0;
            fixed (char* characters = text)
            {
                // Four at a time, by dropping the high byte of each.
                for (; BitConverter.IsLittleEndian && index + 4 <= text.Length; index += 4)
                {
                    var four = *(ulong*)(characters + index);
                    bits |= four;
                    var pairs = four | four >> 8;
                    *(uint*)(bytes + index) = (uint)(pairs & 0xFFFF | pairs >> 16 & 0xFFFF0000);
                }
                for (; index < text.Length; index++)
                {
                    bits |= characters[index];
                    bytes[index] = (byte)characters[index];
                }
            }
            return (bits & BeyondAscii) == 0;
        }
    }
}
