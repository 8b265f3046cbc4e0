using System;
using System.Diagnostics;
using System.IO;
using System.Linq;
using System.Text.RegularExpressions;

/// <summary>.NET's row. bench/run.py describes the arguments and the output.</summary>
internal static class Bench
{
    private const int Passes = 5000;

    private static void Main(string[] arguments)
    {
        var path = Path.Combine(arguments[0], "200/mix-manifest.json");
        var pairs = Regex.Matches(File.ReadAllText(path), "\"(.*?)\": \"(.*?)\"").Cast<Match>();
        var urls = pairs.ToDictionary(pair => pair.Groups[1].Value, pair => pair.Groups[2].Value);
        var names = urls.Keys.Select(name => new string(name.ToCharArray())).ToArray();
        var assets = new AssetMap.Resolver(path);
        if (urls.Count(pair => assets.Url(pair.Key) == pair.Value) != 200)
        {
            throw new Exception("the URLs differ");
        }

        Action ours = () => { foreach (var name in names) GC.KeepAlive(assets.Url(name)); };
        Action theirs = () => { foreach (var name in names) GC.KeepAlive(urls[name]); };
        for (var round = 0; round < int.Parse(arguments[1]); round++)
        {
            Console.WriteLine($"dotnet-dictionary {Time(ours) / names.Length} {Time(theirs) / names.Length}");
        }
    }

    private static double Time(Action pass)
    {
        var watch = Stopwatch.StartNew();
        for (var done = 0; done < Passes; done++)
        {
            pass();
        }
        return watch.Elapsed.TotalMilliseconds * 1e6 / Passes;
    }
}
