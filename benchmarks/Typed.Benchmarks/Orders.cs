namespace Typed.Benchmarks;

[Dimension(1)]
public partial struct One;

[Dimension(2)]
public partial struct Two;

public class Order2 : Inline<Operations, Two.By<Two>, Two>;

[Dimension(3)]
public partial struct Three;

public class Order3 : Inline<Operations, Three.By<Three>, Three>;

[Dimension(4)]
public partial struct Four;

public class Order4 : Inline<Operations, Four.By<Four>, Four>;

[Dimension(6)]
public partial struct Six;

public class Order6 : Inline<Operations, Six.By<Six>, Six>;

[Dimension(8)]
public partial struct Eight;

public class Order8 : Inline<Operations, Eight.By<Eight>, Eight>;

[Dimension(12)]
public partial struct Twelve;

public class Order12 : Inline<Operations, Twelve.By<Twelve>, Twelve>;

public readonly struct Operations
    : IOperations<Two.By<Two>, Two>,
        IOperations<Three.By<Three>, Three>,
        IOperations<Four.By<Four>, Four>,
        IOperations<Six.By<Six>, Six>,
        IOperations<Eight.By<Eight>, Eight>,
        IOperations<Twelve.By<Twelve>, Twelve>
{
    public static Two.By<Two> Multiply(in Two.By<Two> left, in Two.By<Two> right) => left * right;

    public static Two Apply(in Two.By<Two> matrix, in Two vector) => matrix * vector;

    public static Two Solve(in Two.By<Two> matrix, in Two vector) => matrix.Solve(vector);

    public static Two.By<Two> Inverse(in Two.By<Two> matrix) => matrix.Inverse();

    public static Two.By<Two> Exp(in Two.By<Two> matrix) => matrix.Exp();

    public static Three.By<Three> Multiply(in Three.By<Three> left, in Three.By<Three> right) => left * right;

    public static Three Apply(in Three.By<Three> matrix, in Three vector) => matrix * vector;

    public static Three Solve(in Three.By<Three> matrix, in Three vector) => matrix.Solve(vector);

    public static Three.By<Three> Inverse(in Three.By<Three> matrix) => matrix.Inverse();

    public static Three.By<Three> Exp(in Three.By<Three> matrix) => matrix.Exp();

    public static Four.By<Four> Multiply(in Four.By<Four> left, in Four.By<Four> right) => left * right;

    public static Four Apply(in Four.By<Four> matrix, in Four vector) => matrix * vector;

    public static Four Solve(in Four.By<Four> matrix, in Four vector) => matrix.Solve(vector);

    public static Four.By<Four> Inverse(in Four.By<Four> matrix) => matrix.Inverse();

    public static Four.By<Four> Exp(in Four.By<Four> matrix) => matrix.Exp();

    public static Six.By<Six> Multiply(in Six.By<Six> left, in Six.By<Six> right) => left * right;

    public static Six Apply(in Six.By<Six> matrix, in Six vector) => matrix * vector;

    public static Six Solve(in Six.By<Six> matrix, in Six vector) => matrix.Solve(vector);

    public static Six.By<Six> Inverse(in Six.By<Six> matrix) => matrix.Inverse();

    public static Six.By<Six> Exp(in Six.By<Six> matrix) => matrix.Exp();

    public static Eight.By<Eight> Multiply(in Eight.By<Eight> left, in Eight.By<Eight> right) => left * right;

    public static Eight Apply(in Eight.By<Eight> matrix, in Eight vector) => matrix * vector;

    public static Eight Solve(in Eight.By<Eight> matrix, in Eight vector) => matrix.Solve(vector);

    public static Eight.By<Eight> Inverse(in Eight.By<Eight> matrix) => matrix.Inverse();

    public static Eight.By<Eight> Exp(in Eight.By<Eight> matrix) => matrix.Exp();

    public static Twelve.By<Twelve> Multiply(in Twelve.By<Twelve> left, in Twelve.By<Twelve> right) => left * right;

    public static Twelve Apply(in Twelve.By<Twelve> matrix, in Twelve vector) => matrix * vector;

    public static Twelve Solve(in Twelve.By<Twelve> matrix, in Twelve vector) => matrix.Solve(vector);

    public static Twelve.By<Twelve> Inverse(in Twelve.By<Twelve> matrix) => matrix.Inverse();

    public static Twelve.By<Twelve> Exp(in Twelve.By<Twelve> matrix) => matrix.Exp();
}
