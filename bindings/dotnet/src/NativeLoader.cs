using System;
using System.IO;
using System.Reflection;
using System.Runtime.InteropServices;

namespace AssetMap
{
    /// <summary>
    /// Finds this platform's library under runtimes/. .NET looks there only for a NuGet package, and
    /// otherwise only beside the assembly.
    /// </summary>
    internal static class NativeLoader
    {
        private static readonly Lazy<bool> Registration = new Lazy<bool>(TryRegister);
        private static IntPtr library;

        public static bool Register() => Registration.Value;

        /// <summary>By reflection, since Mono and the .NET Framework lack these types.</summary>
        private static bool TryRegister()
        {
            var loader = Type.GetType("System.Runtime.InteropServices.NativeLibrary, System.Runtime.InteropServices");
            var register = loader?.GetMethod("SetDllImportResolver");
            var assembly = typeof(NativeLoader).Assembly;
            // An assembly inside a single-file application has no location.
            var folder = assembly.Location == "" ? AppContext.BaseDirectory : Path.GetDirectoryName(assembly.Location);
            var path = register == null ? "" : Path.Combine(folder, "runtimes", Runtime(), "native", FileName());
            if (!File.Exists(path))
            {
                return false;
            }
            library = (IntPtr)loader.GetMethod("Load", new[] { typeof(string) }).Invoke(null, new object[] { path });
            var resolve = typeof(NativeLoader).GetMethod(nameof(Resolve), BindingFlags.NonPublic | BindingFlags.Static);
            var resolver = Delegate.CreateDelegate(register.GetParameters()[1].ParameterType, resolve);
            register.Invoke(null, new object[] { assembly, resolver });
            return true;
        }

        private static IntPtr Resolve(string name, Assembly assembly, DllImportSearchPath? searchPath) => library;

        private static string Runtime()
        {
            var system = Is(OSPlatform.Windows) ? "win" : Is(OSPlatform.OSX) ? "osx" : HasMusl() ? "linux-musl" : "linux";
            return $"{system}-{RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant()}";
        }

        private static string FileName() =>
            Native.Library + (Is(OSPlatform.Windows) ? ".dll" : Is(OSPlatform.OSX) ? ".dylib" : ".so");

        private static bool Is(OSPlatform platform) => RuntimeInformation.IsOSPlatform(platform);

        private static bool HasMusl() =>
            File.Exists("/proc/self/maps") && File.ReadAllText("/proc/self/maps").Contains("ld-musl");
    }
}
