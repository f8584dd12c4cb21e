using MathNetVector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace Typed;

/// <summary>Conversions between vectors of any dimension and other types.</summary>
public static class VectorExtensions
{
    extension<TVector>(TVector vector)
        where TVector : struct, IDimension<TVector>
    {
        /// <summary>Copies a Math.NET vector of finite numbers, whose length must fit.</summary>
        public static TVector FromMathNet(MathNetVector entries)
        {
            ArgumentNullException.ThrowIfNull(entries);
            return TVector.FromSpan(entries.ToArray());
        }

        /// <summary>Copies the components to an array.</summary>
        public double[] ToArray() => vector.AsSpan().ToArray();

        /// <summary>Copies the components to a dense Math.NET vector.</summary>
        public MathNetVector ToMathNet() => new MathNet.Numerics.LinearAlgebra.Double.DenseVector(vector.ToArray());
    }
}
