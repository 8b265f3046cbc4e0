using System;
using System.IO;
using System.Reflection;

namespace AssetMap.Tests
{
    /// <summary>Runs the call files that it is given, then each public method of ResolverTests.</summary>
    internal static class Program
    {
        private static int Main(string[] callFiles)
        {
            int passed = 0, failed = 0;
            Action<string, Action> run = (name, test) =>
            {
                try
                {
                    test();
                    passed++;
                }
                catch (Exception failure)
                {
                    Console.WriteLine($"{name}: {failure}");
                    failed++;
                }
            };
            foreach (var file in callFiles)
            {
                run(file, () => Calls.Check(file));
            }
            foreach (var test in typeof(ResolverTests).GetMethods(BindingFlags.Public | BindingFlags.Static))
            {
                var path = Path.GetTempFileName();
                run(test.Name, () => test.Invoke(null, new object[] { path }));
                File.Delete(path);
            }
            Console.WriteLine($"{passed} passed, {failed} failed");
            return failed;
        }
    }

    internal static class Assert
    {
        public static void Equal<T>(T expected, T actual)
        {
            if (!Equals(expected, actual))
            {
                throw new Exception($"expected {expected}, got {actual}");
            }
        }

        public static T Throws<T>(Action action) where T : Exception
        {
            try
            {
                action();
            }
            catch (T thrown)
            {
                return thrown;
            }
            throw new Exception($"expected a {typeof(T)}");
        }
    }
}
