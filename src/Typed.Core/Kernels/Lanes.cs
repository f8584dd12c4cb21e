using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Typed.Kernels;

/// <summary>One width of hardware vector, so that a product kernel is written once for all widths.</summary>
internal interface ILanes<TVector>
    where TVector : struct
{
    static abstract int Count { get; }

    static abstract TVector Broadcast(double value);

    static abstract TVector Load(ref double source, nint offset);

    static abstract void Store(TVector value, ref double destination, nint offset);

    static abstract TVector Multiply(TVector left, TVector right);

    /// <summary>left · right + addend, fused where the hardware can.</summary>
    static abstract TVector MultiplyAdd(TVector left, TVector right, TVector addend);
}

/// <summary>One hardware vector, with the exactly rounded operations that doubled precision needs.</summary>
internal interface IExactLanes<TVector> : ILanes<TVector>
    where TVector : struct
{
    static abstract TVector Add(TVector left, TVector right);

    static abstract TVector Subtract(TVector left, TVector right);

    static abstract double Sum(TVector value);

    /// <summary>left · right − product, with one rounding on any hardware.</summary>
    static abstract TVector ProductError(TVector left, TVector right, TVector product);
}

internal readonly struct Lanes1 : IExactLanes<double>
{
    public static int Count => 1;

    public static double Broadcast(double value) => value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Load(ref double source, nint offset) => Unsafe.Add(ref source, offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(double value, ref double destination, nint offset) =>
        Unsafe.Add(ref destination, offset) = value;

    public static double Multiply(double left, double right) => left * right;

    public static double Add(double left, double right) => left + right;

    public static double Subtract(double left, double right) => left - right;

    public static double Sum(double value) => value;

    public static double ProductError(double left, double right, double product) =>
        Math.FusedMultiplyAdd(left, right, -product);

    public static double MultiplyAdd(double left, double right, double addend) =>
        double.MultiplyAddEstimate(left, right, addend);
}

internal readonly struct Lanes2 : IExactLanes<Vector128<double>>
{
    public static int Count => 2;

    public static Vector128<double> Broadcast(double value) => Vector128.Create(value);

    public static Vector128<double> Load(ref double source, nint offset) =>
        Vector128.LoadUnsafe(ref source, (nuint)offset);

    public static void Store(Vector128<double> value, ref double destination, nint offset) =>
        value.StoreUnsafe(ref destination, (nuint)offset);

    public static Vector128<double> Multiply(Vector128<double> left, Vector128<double> right) => left * right;

    public static Vector128<double> Add(Vector128<double> left, Vector128<double> right) => left + right;

    public static Vector128<double> Subtract(Vector128<double> left, Vector128<double> right) => left - right;

    public static double Sum(Vector128<double> value) => Vector128.Sum(value);

    public static Vector128<double> ProductError(
        Vector128<double> left,
        Vector128<double> right,
        Vector128<double> product
    ) => Vector128.FusedMultiplyAdd(left, right, -product);

    public static Vector128<double> MultiplyAdd(
        Vector128<double> left,
        Vector128<double> right,
        Vector128<double> addend
    ) => Vector128.MultiplyAddEstimate(left, right, addend);
}

internal readonly struct Lanes4 : IExactLanes<Vector256<double>>
{
    public static int Count => 4;

    public static Vector256<double> Broadcast(double value) => Vector256.Create(value);

    public static Vector256<double> Load(ref double source, nint offset) =>
        Vector256.LoadUnsafe(ref source, (nuint)offset);

    public static void Store(Vector256<double> value, ref double destination, nint offset) =>
        value.StoreUnsafe(ref destination, (nuint)offset);

    public static Vector256<double> Multiply(Vector256<double> left, Vector256<double> right) => left * right;

    public static Vector256<double> Add(Vector256<double> left, Vector256<double> right) => left + right;

    public static Vector256<double> Subtract(Vector256<double> left, Vector256<double> right) => left - right;

    public static double Sum(Vector256<double> value) => Vector256.Sum(value);

    public static Vector256<double> ProductError(
        Vector256<double> left,
        Vector256<double> right,
        Vector256<double> product
    ) => Vector256.FusedMultiplyAdd(left, right, -product);

    public static Vector256<double> MultiplyAdd(
        Vector256<double> left,
        Vector256<double> right,
        Vector256<double> addend
    ) => Vector256.MultiplyAddEstimate(left, right, addend);
}

internal readonly struct Lanes8 : IExactLanes<Vector512<double>>
{
    public static int Count => 8;

    public static Vector512<double> Broadcast(double value) => Vector512.Create(value);

    public static Vector512<double> Load(ref double source, nint offset) =>
        Vector512.LoadUnsafe(ref source, (nuint)offset);

    public static void Store(Vector512<double> value, ref double destination, nint offset) =>
        value.StoreUnsafe(ref destination, (nuint)offset);

    public static Vector512<double> Multiply(Vector512<double> left, Vector512<double> right) => left * right;

    public static Vector512<double> Add(Vector512<double> left, Vector512<double> right) => left + right;

    public static Vector512<double> Subtract(Vector512<double> left, Vector512<double> right) => left - right;

    public static double Sum(Vector512<double> value) => Vector512.Sum(value);

    public static Vector512<double> ProductError(
        Vector512<double> left,
        Vector512<double> right,
        Vector512<double> product
    ) => Vector512.FusedMultiplyAdd(left, right, -product);

    public static Vector512<double> MultiplyAdd(
        Vector512<double> left,
        Vector512<double> right,
        Vector512<double> addend
    ) => Vector512.MultiplyAddEstimate(left, right, addend);
}

/// <summary>Two vectors that are used as one, which gets more work out of each broadcast.</summary>
internal readonly record struct LanePair<TRest>(Vector256<double> Low, TRest High);

/// <summary>Four lanes and then two or four more.</summary>
internal readonly struct Lanes4And<TRest, TLanes> : ILanes<LanePair<TRest>>
    where TRest : struct
    where TLanes : ILanes<TRest>
{
    public static int Count => 4 + TLanes.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LanePair<TRest> Broadcast(double value)
    {
        var low = Vector256.Create(value);
        return new(
            low,
            typeof(TRest) == typeof(Vector128<double>)
                ? Unsafe.BitCast<Vector128<double>, TRest>(low.GetLower())
                : Unsafe.BitCast<Vector256<double>, TRest>(low)
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LanePair<TRest> Load(ref double source, nint offset) =>
        new(Lanes4.Load(ref source, offset), TLanes.Load(ref source, offset + 4));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(LanePair<TRest> value, ref double destination, nint offset)
    {
        Lanes4.Store(value.Low, ref destination, offset);
        TLanes.Store(value.High, ref destination, offset + 4);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LanePair<TRest> Multiply(LanePair<TRest> left, LanePair<TRest> right) =>
        new(left.Low * right.Low, TLanes.Multiply(left.High, right.High));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LanePair<TRest> MultiplyAdd(LanePair<TRest> left, LanePair<TRest> right, LanePair<TRest> addend) =>
        new(
            Lanes4.MultiplyAdd(left.Low, right.Low, addend.Low),
            TLanes.MultiplyAdd(left.High, right.High, addend.High)
        );
}
