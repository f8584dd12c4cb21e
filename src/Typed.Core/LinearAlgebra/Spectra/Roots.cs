using System.Numerics;
using Typed.Arrays;
using Typed.Kernels;

namespace Typed.LinearAlgebra;

/// <summary>
/// The eigenvalues of an uncertain matrix, each with its radius. Every pole and every zero is found here. Each block of
/// the block triangular form is taken alone, so the stages of a cascade keep their own rounding.
/// </summary>
/// <param name="All">The eigenvalues, in no order. A complex one has its exact conjugate among them.</param>
/// <param name="Exact">
/// The matrix, moved within its rounding so that the roots that were put on exact values are there. What is computed
/// from it, by however long a step, keeps its integrators.
/// </param>
/// <param name="AreResolved">False if the roots nearest the origin are lost even in doubled precision.</param>
internal sealed record Roots(Root[] All, Extended Exact, bool AreResolved)
{
    /// <summary>They are computed about the region's origin, so that fine sampling costs them no digits.</summary>
    public static Roots Of(UncertainMatrix matrix, Stability region, in Work work)
    {
        List<Root> roots = [];
        Extended exact = matrix.Value.Clone();
        bool areResolved = true;
        foreach (int[] states in BlockTriangularOrder.Blocks(matrix.Value.High.Checked("An eigenvalue")))
        {
            UncertainMatrix block = matrix.At(states, states);
            var clusters = new RootClusters(block, region, work);
            roots.AddRange(clusters.Roots);
            areResolved &= clusters.AreResolved;
            exact.High.SetAt(states, states, clusters.Exact.High);
            exact.Low.SetAt(states, states, clusters.Exact.Low);
        }

        return new([.. roots], exact, areResolved);
    }

    /// <summary>The bare eigenvalues, for a method that takes them only as places to look.</summary>
    public static Complex[] Unjudged(Extended matrix, Work work) =>
        [
            .. BlockTriangularOrder
                .Blocks(matrix.High.Checked("An eigenvalue"))
                .SelectMany(states => RootSamples.Of(new(matrix.Principal(states), []), origin: 0, work).Own)
                .Select(root => root.Value),
        ];
}
