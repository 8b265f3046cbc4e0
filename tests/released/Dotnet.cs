using System;
using System.Linq;
using System.Reflection;

namespace AssetMap.Tests
{
    /// <summary>Prints the assembly's public types and the signatures of their members.</summary>
    internal static class Released
    {
        private const BindingFlags Declared =
            BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

        private static void Main()
        {
            foreach (var type in typeof(Resolver).Assembly.GetExportedTypes())
            {
                for (var ancestor = type; ancestor != null; ancestor = ancestor.BaseType)
                {
                    Console.WriteLine($"{type} is a {ancestor}");
                }
                foreach (var member in type.GetMembers(Declared))
                {
                    var parameters = (member as MethodBase)?.GetParameters() ?? new ParameterInfo[0];
                    var names = parameters.Select(each => " " + each.Name + (each.IsOptional ? "?" : ""));
                    Console.WriteLine($"{type}: {member}{string.Concat(names)}");
                }
            }
        }
    }
}
