using Typed.Arrays;
using Typed.Kernels;
using Typed.Matrices;

namespace Typed.Tests;

public class StorageTests
{
    private const int Large = 300_000;

    [Fact]
    public void ATransposeFillsItsBlockAndNothingElse() => ForAll(200, random =>
        {
            (int rows, int columns) = (random.Next(1, 38), random.Next(1, 38));
            AnyMatrix source = random.Matrix(rows + 2, columns + 3),
                before = random.Matrix(columns + 2, rows + 2);
            Dense after = before.Dense.Clone();
            source.Dense.Block.Slice(1, 2, rows, columns).TransposeTo(after.Block.Slice(1, 1, columns, rows));
            Assert.Equal(
                AnyMatrix.Create(columns + 2, rows + 2, (i, j) =>
                    i >= 1 && i <= columns && j >= 1 && j <= rows ? source[j, i + 1] : before[i, j]
                ),
                after.As<Dynamic, Dynamic>()
            );
        });

    [Fact]
    public void LargeScratchInUseIsNeverHandedOutAgain() => ForAll(10, random =>
        {
            void Nest(int depth)
            {
                using var scratch = Scratch.Open();
                Span<double> own = scratch.Take(random.Next(Large / 2, 2 * Large));
                own.Fill(depth);
                for (int k = 0; k < depth; k++)
                {
                    Nest(depth - 1);
                }

                Assert.False(own.ContainsAnyExcept(depth));
            }

            Nest(3);
        });

    [Fact]
    public void LargeScratchIsReusedWithinAJobAndReleasedAfterIt()
    {
        long bytes = Allocated(() =>
        {
            using var job = Scratch.Open();
            for (int k = 0; k < 20; k++)
            {
                using var step = Scratch.Open();
                step.Take(Large - k);
            }
        });
        Assert.Equal(1, bytes / (Large * sizeof(double)));
    }
}
