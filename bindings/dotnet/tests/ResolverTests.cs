using System;
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Text.RegularExpressions;
using System.Threading;
using System.Threading.Tasks;

namespace AssetMap.Tests
{
    internal static class ResolverTests
    {
        private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

        public static void FollowsARebuildAndSurvivesAHalfWrittenManifest(string path)
        {
            var log = new List<string>();
            using (var assets = Open(path, new ResolverOptions { LogError = log.Add }))
            {
                Assert.Equal(true, ReferenceEquals(assets.Url("a.js"), assets.Get("a.js")));
                File.WriteAllText(path, "{\n\"a\"");
                Assert.Equal("/a-1.js /a-1.js", $"{assets.Url("a.js")} {assets.Get("a.js")}");
                var error = Assert.Throws<InvalidManifestException>(assets.Reload);
                Assert.Equal($"{path} 2 3", $"{error.Path} {error.Line} {error.Column}");
                Assert.Equal(error.Message, assets.Status().LastError.Message);
                Assert.Equal(1, log.Count);
                Build(path, 2);
                Assert.Equal("/a-2.js 2", $"{assets.Url("a.js")} {assets.Generation}");
                Assert.Equal(true, (DateTimeOffset.UtcNow - assets.Status().LoadedAt.Value).Duration() < Patience);
            }
        }

        public static void ANameBeyondAsciiIsNotTakenForItsLowBytes(string path)
        {
            const string Name = "abcdefg.js";
            File.WriteAllText(path, "{\"" + Name + "\": \"/1.js\"}");
            using (var resolver = new Resolver(path))
            using (var page = resolver.Page())
            {
                foreach (var assets in new Assets[] { resolver, page })
                {
                    Assert.Equal(true, ReferenceEquals(assets.Url(Name), assets.Url(Name)));
                    Assert.Equal(true, assets.Get(new string('a', 1000)) == null);
                    for (var index = 0; index < Name.Length; index++)
                    {
                        var letters = Name.ToCharArray();
                        letters[index] += (char)0x100;
                        Assert.Equal(true, assets.Get(new string(letters)) == null);
                    }
                }
            }
        }

        public static void ConcurrentCallersNeverSeeAMixedPage(string path)
        {
            foreach (var mode in new[] { ReloadMode.Poll, ReloadMode.Watch })
            {
                using (var assets = Open(path, new ResolverOptions { Reload = mode, LogError = _ => { } }))
                {
                    var readers = Start(() =>
                    {
                        while (assets.Url("a.js") != "/a-200.js")
                        {
                            using (var page = assets.Page())
                            {
                                var versions = Regex.Matches(page.Url("a.js") + page.ScriptTags("app"), @"\d+");
                                Assert.Equal(1, versions.Cast<Match>().Select(match => match.Value).Distinct().Count());
                            }
                        }
                    });
                    for (var number = 2; number <= 200; number++)
                    {
                        Build(path, number);
                    }
                    Assert.Equal(true, Task.WaitAll(readers, Patience));
                }
            }
        }

        /// <summary>A new C function fails this until it is bound, or listed here.</summary>
        public static void TheDeclarationsKeepUpWithTheHeader(string unused)
        {
            var forOtherHosts = new[]
            {
                "manifest_is_outdated", "manifest_urls", "manifest_versioned_urls", "manifest_with_moved_files",
                "page_manifest", "page_set_nonce", "resolver_manifest", "resolver_open", "resolver_try_url",
                "resolver_url", "version",
            };
            var header = Regex.Replace(File.ReadAllText("ffi/include/assetmap.h"), @"//.*|/\*(?s:.*?)\*/", "");
            var inHeader = Regex.Matches(header, @"\bassetmap_(\w+)\(([^()]*)\);").Cast<Match>()
                .Select(match => new { Name = match.Groups[1].Value, Parameters = match.Groups[2].Value })
                .Where(function => !forOtherHosts.Contains(function.Name))
                .Select(function =>
                    $"assetmap_{function.Name}/{(function.Parameters == "void" ? 0 : function.Parameters.Split(',').Length)}");
            var declared = typeof(Resolver).Assembly.GetType("AssetMap.Native").GetMethods()
                .Where(method => method.Name.StartsWith("assetmap_"))
                .Select(method => $"{method.Name}/{method.GetParameters().Length}");
            Assert.Equal("", string.Join(" ", inHeader.Except(declared).Concat(declared.Except(inHeader))));
        }

        public static void UseAfterDisposeThrows(string path)
        {
            var assets = Open(path, new ResolverOptions());
            var page = assets.Page();
            assets.Url("a.js");
            assets.Dispose();
            assets.Dispose();
            Assert.Throws<ObjectDisposedException>(() => assets.Url("a.js"));
            Assert.Throws<ObjectDisposedException>(assets.Reload);
            Assert.Equal("/a-1.js", page.Url("a.js"));
            page.Dispose();
            page.Dispose();
            Assert.Throws<ObjectDisposedException>(() => page.Url("a.js"));
            Assert.Throws<ObjectDisposedException>(() => page.Require("app"));
        }

        public static void DisposingUnderCallersIsSafe(string path)
        {
            for (var round = 0; round < 20; round++)
            {
                var assets = Open(path, new ResolverOptions());
                var readers = Start(() => Assert.Throws<ObjectDisposedException>(() =>
                {
                    while (assets.ScriptTags("app").Contains("/rt-1.js")) { }
                }));
                Thread.Sleep(2);
                assets.Dispose();
                Assert.Equal(true, Task.WaitAll(readers, Patience));
            }
        }

        public static void TheCacheIsBounded(string path)
        {
            using (var assets = Open(path, new ResolverOptions { Reload = ReloadMode.Off }))
            {
                var before = GC.GetTotalMemory(true);
                for (var number = 0; number < 100000; number++)
                {
                    assets.Url("a.js?" + number);
                }
                Assert.Equal(true, GC.GetTotalMemory(true) - before < 3000000);
            }
        }

        public static void BadArgumentsThrow(string path)
        {
            var options = new ResolverOptions { Entries = { ["a\"\n"] = new[] { "a.js" } } };
            using (var assets = Open(path, options))
            {
                var attributes = new Dictionary<string, object> { ["data-n"] = 1.5, ["id"] = null };
                var tag = assets.ScriptTags(new[] { "a\"\n" }, attributes);
                Assert.Equal("<script src=\"/a-1.js\" data-n=\"1.5\"></script>", tag);
                attributes["id"] = new object();
                Assert.Throws<InvalidOptionException>(() => assets.ScriptTags(new[] { "app" }, attributes));
                Assert.Throws<InvalidOptionException>(() =>
                    new Resolver(path, new ResolverOptions { PollIntervalMs = -1 }));
                Assert.Throws<ArgumentNullException>(() => assets.Url(null));
                Assert.Throws<ArgumentException>(() => assets.Url("\ud800"));
                Assert.Equal("a.js", Assert.Throws<AssetNotFoundException>(() => assets.Url("b.js")).Suggestions[0]);
            }
        }

        private static Resolver Open(string path, ResolverOptions options)
        {
            Build(path, 1);
            options.PollIntervalMs = 0;
            return new Resolver(path, options);
        }

        private static void Build(string path, int number) => File.WriteAllText(path,
            "{'a.js': '/a-#.js', 'entrypoints': {'app': ['/rt-#.js', '/a-#.js']}}".Replace('\'', '"').Replace("#",
                $"{number}"));

        private static Task[] Start(Action reader) =>
            Enumerable.Range(0, 4).Select(_ =>
                Task.Factory.StartNew(reader, TaskCreationOptions.LongRunning)).ToArray();
    }
}
