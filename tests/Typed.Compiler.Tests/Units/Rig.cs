namespace Typed.Compiler.Tests;

/// <summary>A library with units, which the tests of units build on.</summary>
internal static class Rig
{
    public static readonly Build Library = new(
        """
        [Dimension("Position", "Speed"), Unit("m", "m/s")] public partial struct Cart;
        [Dimension(1), Unit("N")] public partial struct Push;
        [Dimension(1), Unit("m")] public partial struct Gap;
        [Dimension("Heading", "Turn"), Unit("deg", "deg/s")] public partial struct Ship;
        [Dimension("Gut", "Blood"), Unit("mg", "mg")] public partial struct Drug;
        [Dimension(1), Unit("mg/h")] public partial struct Pump;
        [Dimension("Voltage", "Current"), Unit("V", "A")] public partial struct Circuit;
        [Dimension(2)] public partial struct Pair;
        [Dimension(1)] public partial struct One;
        public record Motor([Unit("kg m^2")] double Inertia, [property: Unit("rpm")] double TopSpeed);
        public class Rig
        {
            [Unit("kg")] public const double Mass = 2;
            [Unit("N/m")] public const double Spring = 8;
            [Unit("N s/m")] public const double Damper = 1;
            [Unit("s")] public const double Step = 0.01;
            [Unit("m")] public const double Length = 0.5;
            [Unit("m/s")] public const double Velocity = 0.2;
            [Unit("m/s²")] public const double Gravity = 9.81;
            [Unit("N")] public const double Force = 3;
            [Unit("deg")] public const double Tilt = 30;
            [Unit("h")] public const double Shift = 8;
            [Unit("1/h")] public const double Clearance = 0.25;
            [Unit("ohm")] public const double Resistance = 10;
            [Unit("F")] public const double Capacitance = 1e-3;
            [Unit("H")] public const double Inductance = 1e-2;
            public static double Read() => 1;
            public static ContinuousStateSpace<Cart, Push, Gap> Plant { get; } =
                ContinuousStateSpace.Create<Cart, Push, Gap>([[0, 1], [-Spring / Mass, -Damper / Mass]], [[0], [1 / Mass]], [[1, 0]]);
            public static DiscreteStateSpace<Cart, Push, Gap> Sampled { get; } = Plant.Discretize(Step);
        }
        """
    )
    {
        Name = "Rig",
    };

    /// <summary>A project with a file for each text, which is the body of a class that has the rig's constants.</summary>
    public static Build With(params IEnumerable<string> members) =>
        new([.. members.Select((code, k) => $"public partial class Case{k} : Rig {{\n{code}\n}}")])
        {
            Libraries = [Library],
        };
}
