using System.Reflection;
using Typed.Analyzers;

namespace Typed.Compiler.Tests;

/// <summary>The analyzers cannot reference the library, so only this test ties their table to its attributes.</summary>
public class RuleTableTests
{
    private static readonly string[] Attributes =
    [
        .. typeof(MatrixContractAttribute)
            .Assembly.GetExportedTypes()
            .Where(type => type.IsSubclassOf(typeof(MatrixContractAttribute)))
            .Select(type => type.Name[..^nameof(Attribute).Length])
            .Order(),
    ];

    [Fact]
    public void EveryAttributeHasOneRow()
    {
        // The table is internal, and opening the assembly would clash with the rules that it shares with the library.
        FieldInfo table = typeof(ContractAnalyzer)
            .Assembly.GetType("Typed.Analyzers.Contracts.ContractRules", throwOnError: true)!
            .GetField("All")!;
        IEnumerable<object> rows = (IEnumerable<object>)table.GetValue(null)!;
        Assert.Equal(Attributes, rows.Select(row => (string?)row.GetType().GetProperty("Name")!.GetValue(row)).Order());
    }

    [Fact]
    public void EveryAttributeHasAGuard() =>
        Assert.Equal(
            Attributes.Append("Shape").Order(),
            typeof(Require)
                .GetMethods(BindingFlags.Public | BindingFlags.Static)
                .Select(method => method.Name)
                .Distinct()
                .Order()
        );
}
