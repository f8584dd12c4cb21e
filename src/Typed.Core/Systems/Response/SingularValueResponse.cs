using Typed.Kernels;
using Typed.LinearAlgebra;
using Typed.Printing;
using Typed.Systems;

namespace Typed;

/// <summary>How much a system amplifies its inputs, in the strongest direction and in each weaker one.</summary>
public sealed record SingularValueResponse
{
    internal SingularValueResponse(IReadOnlyList<double> frequencies, Func<int, TransferValue> transfer, Work work)
    {
        Frequencies = frequencies.ToValueList();
        Values = frequencies
            .Select(
                IReadOnlyList<double> (_, k) =>
                {
                    work.Report((double)k / frequencies.Count);
                    return Svd.ValuesOf(transfer(k).AsReal(), work.Quiet)
                        .Where((_, place) => place % 2 == 0)
                        .ToValueList();
                }
            )
            .ToValueList();
    }

    /// <summary>In radians per unit of time, or per step for a discrete system with no sample time.</summary>
    public IReadOnlyList<double> Frequencies { get; }

    /// <summary>At each frequency, the singular values as factors, falling.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Values { get; }

    /// <summary>The values as people read them, shortened where they are long.</summary>
    public override string ToString() =>
        Display.Members(nameof(SingularValueResponse), (nameof(Frequencies), Frequencies), (nameof(Values), Values));
}
