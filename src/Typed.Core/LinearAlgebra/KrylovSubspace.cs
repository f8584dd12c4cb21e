using Typed.Matrices;

namespace Typed.LinearAlgebra;

/// <summary>
/// The least subspace that holds the columns of B and is invariant under every drift, built level by level with
/// orthonormal vectors: the staircase algorithm in Arnoldi's form.
/// </summary>
/// <remarks>
/// A staircase magnifies rounding from level to level, so no fixed tolerance tells a weak coupling from noise. The same
/// steps therefore run on a slightly perturbed copy of the data, and a small new direction counts only if both runs find it.
/// </remarks>
/// <param name="Vectors">The basis, as orthonormal rows, for the state divided by the scales.</param>
/// <param name="Scales">The powers of two that take the units out of the states.</param>
/// <param name="LevelSizes">The number of vectors that each level added.</param>
/// <param name="Noise">An estimate of the error in the vectors.</param>
internal sealed record KrylovSubspace(Dense Vectors, double[] Scales, int[] LevelSizes, double Noise)
{
    /// <summary>A direction stronger than this, relative to the data, always counts.</summary>
    private const double Doubtful = 1e-4;

    /// <summary>States are rescaled so that each has a link from the inputs at least this strong.</summary>
    private const double WeakestLink = 1e-4;

    /// <summary>The error assumed in each entry of data that is otherwise exact.</summary>
    private const double Rounding = 16 * Precision.Epsilon;

    /// <summary>The perturbation is this many times the data's errors, so that it surely moves what those alone produce.</summary>
    private const double Exaggeration = 16;

    public int Dimension => Vectors.Rows;

    /// <summary>For data that is taken as exact, whatever its units. A tolerance above 0 replaces the comparison of two runs.</summary>
    public static KrylovSubspace Find(Dense[] drifts, Dense b, double tolerance, in Work work)
    {
        double[] scales = Units(drifts, b, liftWeakLinks: tolerance == 0);
        double[] inverse = Vectorized.Reciprocals(scales);
        Dense[] scaled = [.. drifts.Select(drift => drift.ScaleRows(inverse).ScaleColumns(scales))];
        Dense start = b.ScaleRows(inverse).Transpose();
        return Run([.. scaled.Select(drift => Unit(drift, drift.Norm()))], UnitRows(start, RowNorms(start)), tolerance, 0, work) with { Scales = scales };
    }

    /// <summary>For computed data, whose errors are a fraction of given sizes: one for each drift, and one for each column of B.</summary>
    public static KrylovSubspace FindInNoise(Dense[] drifts, double[] driftSizes, Dense b, double[] columnSizes, double tolerance, double noise, in Work work) =>
        Run([.. drifts.Zip(driftSizes, Unit)], UnitRows(b.Transpose(), columnSizes), tolerance, Math.Clamp(noise, Rounding, 1e-9), work);

    public static double[] RowNorms(Dense matrix) => [.. Enumerable.Range(0, matrix.Rows).Select(i => Vectorized.Norm(matrix.Row(i)))];

    /// <summary>An orthogonal matrix, in the caller's units, whose leading rows span the levels in turn.</summary>
    public Dense Completed(in Work work) => Lq.Complete(Vectors.ScaleColumns(Scales), work);

    private static Dense Unit(Dense matrix, double size) => Precision.Normalizer(size) * matrix;

    private static Dense UnitRows(Dense matrix, double[] sizes) => matrix.ScaleRows(Array.ConvertAll(sizes, Precision.Normalizer));

    private static KrylovSubspace Run(Dense[] drifts, Dense start, double tolerance, double noise, in Work work)
    {
        int n = start.Columns;
        var random = new Random(1);
        Dense Perturbed(Dense matrix) => Dense.Generate(matrix.Rows, matrix.Columns, (i, j) =>
            matrix[i, j] + (((2 * random.NextDouble()) - 1) * Exaggeration * ((Rounding * matrix[i, j]) + (noise / Math.Sqrt(n)))));
        var main = new Process(drifts, start);
        var shadow = new Process([.. drifts.Select(Perturbed)], Perturbed(start));
        double floor = tolerance > 0 ? tolerance : Math.Max(noise, 4 * Precision.Epsilon * Math.Sqrt(n));
        var levels = new List<int>();
        double error = 0;
        while (main.Count < n)
        {
            int before = main.Count;
            var waiting = new List<int>(Enumerable.Range(0, main.Candidates.Rows));
            while (waiting.Count > 0 && main.Count < n)
            {
                int best = waiting.MaxBy(i => Vectorized.Norm(main.Candidates.Row(i)));
                waiting.Remove(best);
                double strength = main.Refresh(best);
                shadow.Refresh(best);
                double gap = Vectorized.Norm((Dense.Column(main.Candidates.Row(best)) - Dense.Column(shadow.Candidates.Row(best))).Entries);
                if (strength > floor && (tolerance > 0 || strength > Doubtful || gap < 0.05 * strength))
                {
                    error = Math.Max(error, gap / strength / Exaggeration);
                    main.Accept(best, waiting);
                    shadow.Accept(best, waiting);
                }
            }

            if (main.Count == before)
            {
                break;
            }

            levels.Add(main.Count - before);
            main.NextLevel(before);
            shadow.NextLevel(before);
            work.Report((double)main.Count / n);
        }

        return new(main.Basis.RowRange(0, main.Count), [.. Enumerable.Repeat(1.0, n)], [.. levels], Math.Max(error, noise));
    }

    /// <summary>Balances the drifts together, and then rescales each state that the inputs reach only through tiny entries.</summary>
    private static double[] Units(Dense[] drifts, Dense b, bool liftWeakLinks)
    {
        int n = b.Rows;
        double[] scales = new double[n];
        Dense links = drifts.Aggregate(new Dense(n, n), (sum, drift) => sum + Unit(drift, drift.MaxMagnitude()).Magnitudes());
        Balancing.Scale(links, scales);
        if (!liftWeakLinks)
        {
            return scales;
        }

        // Dijkstra's search for the strongest path to each state.
        Dense inputs = b.ScaleRows(Vectorized.Reciprocals(scales)).Transpose();
        double[] strength = Array.ConvertAll(RowNorms(UnitRows(inputs, RowNorms(inputs)).Transpose()), norm => Math.Min(1, norm / WeakestLink));
        double unit = Precision.Normalizer(links.MaxMagnitude()) / WeakestLink, weakest = 1;
        var waiting = new List<int>(Enumerable.Range(0, n));
        while (waiting.Count > 0)
        {
            int next = waiting.MaxBy(i => strength[i]);
            waiting.Remove(next);
            weakest = strength[next] > 1e-100 ? strength[next] : weakest;
            scales[next] /= Precision.Normalizer(weakest);
            waiting.ForEach(i => strength[i] = Math.Max(strength[i], strength[next] * Math.Min(1, links[i, next] * unit)));
        }

        return scales;
    }

    /// <summary>One run of block Arnoldi, with each vector orthogonalized twice.</summary>
    private sealed class Process(Dense[] drifts, Dense start)
    {
        public Dense Basis { get; } = new(start.Columns, start.Columns);

        public Dense Candidates { get; private set; } = start.Clone();

        public int Count { get; private set; }

        /// <summary>Orthogonalizes a candidate once more, and returns its length.</summary>
        public double Refresh(int index)
        {
            Orthogonalize(Candidates.Row(index));
            return Vectorized.Norm(Candidates.Row(index));
        }

        public void Accept(int index, List<int> waiting)
        {
            Span<double> vector = Basis.Row(Count++);
            Candidates.Row(index).CopyTo(vector);
            Vectorized.Divide(vector, Math.Max(Vectorized.Norm(vector), Precision.Tiny));
            foreach (int other in waiting)
            {
                Vectorized.AddScaled(Candidates.Row(other), -Vectorized.Dot(Candidates.Row(other), vector), vector);
            }
        }

        public void NextLevel(int first)
        {
            Dense level = Basis.RowRange(first, Count - first).Transpose();
            Candidates = drifts.Select(drift => (drift * level).Transpose()).Aggregate(Dense.Stack);
            for (int i = 0; i < Candidates.Rows; i++)
            {
                Orthogonalize(Candidates.Row(i));
            }
        }

        private void Orthogonalize(Span<double> vector)
        {
            for (int k = 0; k < Count; k++)
            {
                Vectorized.AddScaled(vector, -Vectorized.Dot(vector, Basis.Row(k)), Basis.Row(k));
            }
        }
    }
}
