namespace AssetMap
{
    /// <summary>A manifest or a folder, with its own prefix for relative values.</summary>
    public sealed class Source
    {
        /// <summary>With no base URL, the option applies.</summary>
        public Source(string path, string baseUrl = null)
        {
            Path = path;
            BaseUrl = baseUrl;
        }

        /// <summary>The manifest, or a folder to search for one.</summary>
        public string Path { get; }

        /// <summary>The prefix, or null.</summary>
        public string BaseUrl { get; }
    }
}
