using System;

internal static class Reloader
{
    private static void Main(string[] arguments)
    {
        var assets = new AssetMap.Resolver(arguments[0]);
        while (Console.ReadLine() != null)
        {
            assets.Reload();
            using (var page = assets.Page())
            {
                Console.WriteLine($"{assets.Url("a.js")} {page.ScriptTags("a")}");
            }
        }
    }
}
