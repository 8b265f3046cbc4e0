using System;
using System.Collections.Generic;
using System.IO;
using System.Net;
using System.Text;
using AssetMap;

/// <summary>Serves a page that loads the shared front end, with HttpListener.</summary>
internal static class Server
{
    private static readonly string Public = Path.GetFullPath(Environment.GetEnvironmentVariable("PUBLIC_DIR") + "/");

    private static readonly Dictionary<string, string> Types = new Dictionary<string, string>
    {
        [".js"] = "text/javascript",
        [".css"] = "text/css",
        [".svg"] = "image/svg+xml",
    };

    private static void Main()
    {
        using (var assets = new Resolver(Public))
        using (var listener = new HttpListener())
        {
            listener.Prefixes.Add($"http://127.0.0.1:{Environment.GetEnvironmentVariable("PORT")}/");
            listener.Start();
            while (true)
            {
                var context = listener.GetContext();
                var path = context.Request.Url.AbsolutePath;
                context.Response.Close(
                    path == "/" ? Index(assets, context.Response) : Static(path, context.Response), false);
            }
        }
    }

    private static byte[] Index(Resolver assets, HttpListenerResponse response)
    {
        var nonce = Guid.NewGuid().ToString("N");
        response.ContentType = "text/html; charset=utf-8";
        response.AddHeader("Content-Security-Policy",
            $"script-src 'nonce-{nonce}' 'strict-dynamic'; style-src 'nonce-{nonce}'");
        using (var page = assets.Page(nonce))
        {
            page.Require("admin");
            var logo = WebUtility.HtmlEncode(page.Url("images/logo.svg"));
            var scripts = page.ScriptTags(new[] { "app" }, new Dictionary<string, object> { ["defer"] = true });
            return Encoding.UTF8.GetBytes(string.Join("\n",
                "<!doctype html><html lang=en><title>assetmap with .NET</title>",
                $"<link rel=icon href='{logo}'>",
                page.StyleTags("app"),
                $"<h1><img src='{logo}' alt=''> .NET</h1>",
                "<p id=admin>This page asked for the admin entry.</p>",
                "<ol id=ran></ol>",
                scripts));
        }
    }

    private static byte[] Static(string path, HttpListenerResponse response)
    {
        var file = Path.GetFullPath(Public + path);
        string type;
        if (file.StartsWith(Public, StringComparison.Ordinal) && File.Exists(file)
            && Types.TryGetValue(Path.GetExtension(file), out type))
        {
            response.ContentType = type;
            return File.ReadAllBytes(file);
        }
        response.StatusCode = 404;
        return new byte[0];
    }
}
