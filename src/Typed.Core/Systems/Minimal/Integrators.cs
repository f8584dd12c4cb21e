using Typed.Arrays;
using Typed.Kernels;
using Typed.LinearAlgebra;

namespace Typed.Systems;

/// <summary>
/// A part of a system has some of the whole's poles, moved by the rounding that cut it out. Its integrators are put back
/// by Kublanovskaya's deflation: a null vector takes the place of one state, whose column then holds exact zeros. No later
/// connection or sampling can move them.
/// </summary>
internal static class Integrators
{
    /// <summary>The part with so many poles exactly at the region's origin, its change of basis, and the states that hold them.</summary>
    public static (SizedRealization Part, Extended To, Extended From, int[] States) Restore(
        SizedRealization part,
        int count,
        Stability region
    )
    {
        double origin = region.Origin();
        Extended to = Dense.Identity(part.Order),
            from = to;
        List<int> open = [.. Enumerable.Range(0, part.Order)];
        List<int> done = [];
        double[] units = StateUnits.Find(part, liftWeakLinks: false);
        while (done.Count < count)
        {
            Doubled[] vector = NullVector(
                UncertainMatrix
                    .Of(part.Values.Drifts[0].Shifted(-origin), part.Sizes.A)
                    .Map(whole => whole.Principal([.. open]))
            );

            // Two integrators that rounding has parted have a null vector whose smaller entries are noise. It must not replace one of those.
            int pivot = Enumerable.Range(0, open.Count).MaxBy(k => vector[k].Magnitude / units[open[k]]),
                state = open[pivot];
            Doubled largest = vector[pivot];
            vector = Array.ConvertAll(vector, entry => entry / largest);
            Extended forward = Dense.Identity(part.Order),
                back = forward.Clone();
            foreach ((int i, Doubled entry) in open.Zip(vector).Where(pair => pair.First != state))
            {
                (forward[i, state], back[i, state]) = (entry, -entry);
            }

            part = part.Project(back, forward);
            open.ForEach(i => part.Values.Drifts[0][i, state] = i == state ? origin : 0);
            open.Remove(state);
            done.Add(state);
            (to, from) = (back * to, from * forward);
        }

        return (part, to, from, [.. done]);
    }

    /// <summary>What a balanced matrix comes nearest to taking to zero.</summary>
    private static Doubled[] NullVector(UncertainMatrix matrix)
    {
        int n = matrix.Value.Rows;
        double[] scales = new double[n];
        DiagonalScaling.Scale(matrix.Value.High.Clone(), scales);
        Uncertain[][] rows = matrix
            .Map(part => part.ScaleRows(Vectorized.Reciprocals(scales)).ScaleColumns(scales))
            .Rows();
        List<int> fixedColumns = GaussJordan.Reduce(rows, mostPivots: n - 1);
        int pivot = Enumerable.Range(0, n).Except(fixedColumns).First();
        var vector = new Doubled[n];
        vector[pivot] = 1;
        foreach ((int row, int column) in fixedColumns.Index().Where(item => !rows[item.Index][pivot].IsNoise))
        {
            vector[column] = -rows[row][pivot].Value * (scales[column] / scales[pivot]);
        }

        return vector;
    }
}
