using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Text;

namespace AssetMap.Tests
{
    /// <summary>tests/corpus and the table of calls: see tests/calls/README.md.</summary>
    internal sealed class Calls
    {
        private Resolver resolver;
        private Page page;

        public static void Check(string file)
        {
            var lines = File.ReadAllLines(file);
            Assert.Equal(true, lines.Length > 50);
            var calls = new Calls();
            foreach (var fields in lines.Select(line => line.Split('\t').Select(Uri.UnescapeDataString).ToArray()))
            {
                var actual = calls.Answer(fields[0], fields.Skip(2).ToArray());
                var prefixes = fields[1].StartsWith("~") ? fields[1].Substring(1).Split('|') : new string[0];
                Assert.Equal(prefixes.Any(actual.StartsWith) ? actual : fields[1], actual);
            }
        }

        private string Answer(string operation, string[] arguments)
        {
            try
            {
                var target = operation.StartsWith("page.") ? page : (Assets)resolver;
                return Call(target, operation.Replace("page.", ""), arguments) ?? "(none)";
            }
            catch (AssetMapException error)
            {
                return $"!{error.GetType().Name.Replace("Exception", "")}: {error.Message}";
            }
        }

        private string Call(Assets target, string method, string[] arguments)
        {
            var first = arguments.FirstOrDefault();
            var names = arguments.TakeWhile(text => text.IndexOfAny("+-=".ToCharArray()) != 0).ToArray();
            var attributes = arguments.Skip(names.Length).Select(Attribute);
            switch (method)
            {
                case "open":
                    resolver = new Resolver(first == "" ? new string[0] : new[] { first }, Options(arguments));
                    return "";
                case "open_sources":
                    var pairs = Enumerable.Range(0, arguments.Length / 2);
                    resolver = new Resolver(pairs.Select(at => new Source(arguments[2 * at], arguments[2 * at + 1])));
                    return "";
                case "page":
                    page = resolver.Page(first, arguments.ElementAtOrDefault(1), arguments.Length > 2);
                    return "";
                case "version": return target.Version;
                case "path": return target.Path(first);
                case "content": return Encoding.UTF8.GetString(target.Content(first));
                case "mark": return page.Mark(arguments);
                case "finish": return page.Finish(first);
                case "preload_tags": return target.PreloadTags(names, attributes);
                case "update": resolver.Update(Encoding.UTF8.GetBytes(first)); return "";
                case "reload": resolver.Reload(); return "";
                case "require": page.Require(arguments); return "";
                case "url": return target.Url(first);
                case "get": return target.Get(first);
                case "integrity": return target.Integrity(first);
                case "asset": return Describe(target.Asset(first));
                case "entry": return Describe(target.Entry(first));
                case "inferred": return target.Entry(first).Inferred ? "true" : "false";
                case "names": return string.Join("\n", target.Names());
                case "entry_names": return string.Join("\n", target.EntryNames());
                case "script_tags": return target.ScriptTags(names, attributes);
                case "style_tags": return target.StyleTags(names, attributes);
                case "import_map_tag": return target.ImportMapTag(attributes);
                case "runtime_tag": return target.RuntimeTag(attributes);
                case "prefetch_tags": return page.PrefetchTags(names, attributes);
                case "react_refresh_tag": return page.ReactRefreshTag(attributes);
                case "link_header": return page.LinkHeader(int.Parse(first));
                case "claim": return page.Claim(first) ? "true" : "false";
                case "status":
                    var status = resolver.Status();
                    return $"{status.Generation} {status.Format} {status.Reload} {status.Warnings.Count}".ToLower();
                default: throw new NotSupportedException(method);
            }
        }

        private static ResolverOptions Options(string[] arguments)
        {
            var options = new ResolverOptions { LogError = _ => { }, LogWarning = _ => { } };
            foreach (var pair in arguments.Skip(2).Select(text => text.Split('=')))
            {
                switch (pair[0])
                {
                    case "base_url": options.BaseUrl = pair[1]; break;
                    case "asset_host": options.AssetHost = pair[1]; break;
                    case "dev_server": options.DevServer = pair[1]; break;
                    case "integrity": options.Integrity = bool.Parse(pair[1]); break;
                    case "static_folders": options.StaticFolders[pair[1]] = pair[2]; break;
                    case "module": options.Module = bool.Parse(pair[1]); break;
                    case "stub": options.Stub = bool.Parse(pair[1]); break;
                    case "lazy": options.Lazy = bool.Parse(pair[1]); break;
                    case "reload": options.Reload = (ReloadMode)Enum.Parse(typeof(ReloadMode), pair[1], true); break;
                    case "entries": options.Entries[pair[1]] = pair[2].Split(','); break;
                    default: throw new NotSupportedException(pair[0]);
                }
            }
            return options;
        }

        private static KeyValuePair<string, object> Attribute(string text)
        {
            var pair = text.Substring(1).Split(new[] { '=' }, 2);
            return new KeyValuePair<string, object>(pair[0], text[0] == '=' ? pair[1] : (object)(text[0] == '+'));
        }

        private static string Describe(Asset asset) =>
            asset == null ? null : $"{asset.Url} {asset.Integrity}".TrimEnd() + (asset.Module ? " module" : "");

        private static string Describe(Entry entry) => string.Join("\n",
            entry.Scripts.Select(asset => "script " + Describe(asset))
                .Concat(entry.Styles.Select(asset => "style " + Describe(asset)))
                .Concat(entry.Preloads.Select(asset => "preload " + Describe(asset))));
    }
}
