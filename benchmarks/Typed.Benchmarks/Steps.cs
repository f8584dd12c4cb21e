using System.Runtime.CompilerServices;

namespace Typed.Benchmarks;

[Dimension(5)]
public partial struct Five;

[Dimension(9)]
public partial struct Nine;

[Dimension(15)]
public partial struct Fifteen;

/// <summary>Whole steps as a user writes them. Operators need declared types, so each shape has its own copy.</summary>
internal static class Steps
{
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Kalman(
        in Two.By<Two> a,
        in Two.By<Two> q,
        in One.By<Two> c,
        in One.By<One> r,
        in One y,
        ref Two x,
        ref Two.By<Two> p
    )
    {
        x = a * x;
        p = a * p * a.Transpose() + q;
        var pc = p * c.Transpose();
        var k = pc * (c * pc + r).Inverse();
        x += k * (y - c * x);
        p -= k * pc.Transpose();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Joseph(
        in Two.By<Two> a,
        in Two.By<Two> q,
        in One.By<Two> c,
        in One.By<One> r,
        in One y,
        ref Two x,
        ref Two.By<Two> p
    )
    {
        x = a * x;
        var k = p * c.Transpose() * (c * p * c.Transpose() + r).Inverse();
        var rest = Two.By<Two>.Identity - k * c;
        x += k * (y - c * x);
        p = rest * p * rest.Transpose() + k * r * k.Transpose() + q;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void RungeKutta(in Two.By<Two> a, ref Two x)
    {
        const double H = 0.01;
        var k1 = a * x;
        var k2 = a * (x + H / 2 * k1);
        var k3 = a * (x + H / 2 * k2);
        var k4 = a * (x + H * k3);
        x += H / 6 * (k1 + 2 * k2 + 2 * k3 + k4);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Kalman(
        in Four.By<Four> a,
        in Four.By<Four> q,
        in Two.By<Four> c,
        in Two.By<Two> r,
        in Two y,
        ref Four x,
        ref Four.By<Four> p
    )
    {
        x = a * x;
        p = a * p * a.Transpose() + q;
        var pc = p * c.Transpose();
        var k = pc * (c * pc + r).Inverse();
        x += k * (y - c * x);
        p -= k * pc.Transpose();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Joseph(
        in Four.By<Four> a,
        in Four.By<Four> q,
        in Two.By<Four> c,
        in Two.By<Two> r,
        in Two y,
        ref Four x,
        ref Four.By<Four> p
    )
    {
        x = a * x;
        var k = p * c.Transpose() * (c * p * c.Transpose() + r).Inverse();
        var rest = Four.By<Four>.Identity - k * c;
        x += k * (y - c * x);
        p = rest * p * rest.Transpose() + k * r * k.Transpose() + q;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void RungeKutta(in Four.By<Four> a, ref Four x)
    {
        const double H = 0.01;
        var k1 = a * x;
        var k2 = a * (x + H / 2 * k1);
        var k3 = a * (x + H / 2 * k2);
        var k4 = a * (x + H * k3);
        x += H / 6 * (k1 + 2 * k2 + 2 * k3 + k4);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Kalman(
        in Six.By<Six> a,
        in Six.By<Six> q,
        in Three.By<Six> c,
        in Three.By<Three> r,
        in Three y,
        ref Six x,
        ref Six.By<Six> p
    )
    {
        x = a * x;
        p = a * p * a.Transpose() + q;
        var pc = p * c.Transpose();
        var k = pc * (c * pc + r).Inverse();
        x += k * (y - c * x);
        p -= k * pc.Transpose();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Joseph(
        in Six.By<Six> a,
        in Six.By<Six> q,
        in Three.By<Six> c,
        in Three.By<Three> r,
        in Three y,
        ref Six x,
        ref Six.By<Six> p
    )
    {
        x = a * x;
        var k = p * c.Transpose() * (c * p * c.Transpose() + r).Inverse();
        var rest = Six.By<Six>.Identity - k * c;
        x += k * (y - c * x);
        p = rest * p * rest.Transpose() + k * r * k.Transpose() + q;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void RungeKutta(in Six.By<Six> a, ref Six x)
    {
        const double H = 0.01;
        var k1 = a * x;
        var k2 = a * (x + H / 2 * k1);
        var k3 = a * (x + H / 2 * k2);
        var k4 = a * (x + H * k3);
        x += H / 6 * (k1 + 2 * k2 + 2 * k3 + k4);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Kalman(
        in Nine.By<Nine> a,
        in Nine.By<Nine> q,
        in Three.By<Nine> c,
        in Three.By<Three> r,
        in Three y,
        ref Nine x,
        ref Nine.By<Nine> p
    )
    {
        x = a * x;
        p = a * p * a.Transpose() + q;
        var pc = p * c.Transpose();
        var k = pc * (c * pc + r).Inverse();
        x += k * (y - c * x);
        p -= k * pc.Transpose();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Joseph(
        in Nine.By<Nine> a,
        in Nine.By<Nine> q,
        in Three.By<Nine> c,
        in Three.By<Three> r,
        in Three y,
        ref Nine x,
        ref Nine.By<Nine> p
    )
    {
        x = a * x;
        var k = p * c.Transpose() * (c * p * c.Transpose() + r).Inverse();
        var rest = Nine.By<Nine>.Identity - k * c;
        x += k * (y - c * x);
        p = rest * p * rest.Transpose() + k * r * k.Transpose() + q;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void RungeKutta(in Nine.By<Nine> a, ref Nine x)
    {
        const double H = 0.01;
        var k1 = a * x;
        var k2 = a * (x + H / 2 * k1);
        var k3 = a * (x + H / 2 * k2);
        var k4 = a * (x + H * k3);
        x += H / 6 * (k1 + 2 * k2 + 2 * k3 + k4);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Kalman(
        in Twelve.By<Twelve> a,
        in Twelve.By<Twelve> q,
        in Six.By<Twelve> c,
        in Six.By<Six> r,
        in Six y,
        ref Twelve x,
        ref Twelve.By<Twelve> p
    )
    {
        x = a * x;
        p = a * p * a.Transpose() + q;
        var pc = p * c.Transpose();
        var k = pc * (c * pc + r).Inverse();
        x += k * (y - c * x);
        p -= k * pc.Transpose();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public static void Kalman(
        in Fifteen.By<Fifteen> a,
        in Fifteen.By<Fifteen> q,
        in Six.By<Fifteen> c,
        in Six.By<Six> r,
        in Six y,
        ref Fifteen x,
        ref Fifteen.By<Fifteen> p
    )
    {
        x = a * x;
        p = a * p * a.Transpose() + q;
        var pc = p * c.Transpose();
        var k = pc * (c * pc + r).Inverse();
        x += k * (y - c * x);
        p -= k * pc.Transpose();
    }
}
