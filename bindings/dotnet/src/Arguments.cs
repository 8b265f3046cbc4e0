using System;
using System.Collections.Generic;
using System.Globalization;
using System.Linq;
using System.Runtime.InteropServices;
using System.Text;

namespace AssetMap
{
    /// <summary>The arguments of one native call, pinned as UTF-8 until this is disposed.</summary>
    internal sealed class Arguments : IDisposable
    {
        // Throws for a lone surrogate, instead of replacing it.
        private static readonly Encoding Utf8 = new UTF8Encoding(false, true);

        private readonly List<GCHandle> pins = new List<GCHandle>();

        public Native.Str Bytes(byte[] bytes)
        {
            var pin = GCHandle.Alloc(bytes, GCHandleType.Pinned);
            pins.Add(pin);
            return new Native.Str { Data = pin.AddrOfPinnedObject(), Length = (UIntPtr)bytes.Length };
        }

        public Native.Str Text(string text, string parameter) =>
            Bytes(Utf8.GetBytes(text ?? throw new ArgumentNullException(parameter)));

        public Native.Str[] Texts(IEnumerable<string> texts, string parameter) =>
            (texts ?? throw new ArgumentNullException(parameter)).Select(text => Text(text, parameter)).ToArray();

        public Native.Source Source(Source source) => new Native.Source
        {
            Path = Text(source?.Path, "paths"),
            BaseUrl = source.BaseUrl == null ? default(Native.Str) : Text(source.BaseUrl, "paths"),
        };

        public Native.Attribute[] Attributes(IEnumerable<KeyValuePair<string, object>> attributes) =>
            attributes?.Select(Attribute).ToArray() ?? new Native.Attribute[0];

        public void Dispose() => pins.ForEach(pin => pin.Free());

        private Native.Attribute Attribute(KeyValuePair<string, object> given)
        {
            var attribute = new Native.Attribute { Name = Text(given.Key, "attributes") };
            if (given.Value == null || given.Value is bool)
            {
                attribute.Flags = true.Equals(given.Value) ? Native.Attribute.Bare : Native.Attribute.Omitted;
            }
            else if (given.Value is IConvertible)
            {
                attribute.Value = Text(Convert.ToString(given.Value, CultureInfo.InvariantCulture), "attributes");
            }
            else
            {
                throw new InvalidOptionException(
                    $"the attribute {given.Key} is a {given.Value.GetType()}. Give a string, a number, a bool or null");
            }
            return attribute;
        }
    }
}
