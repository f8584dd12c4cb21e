namespace Typed.Rules;

/// <summary>The ids that compile-time diagnostics and run-time exceptions share.</summary>
internal static class DiagnosticIds
{
    public const string InvalidDimension = "TYP001";
    public const string TooLargeInline = "TYP002";
    public const string TooLargeArguments = "TYP003";
    public const string InvalidUnit = "TYP004";
    public const string WrongLength = "TYP101";
    public const string ShapeMismatch = "TYP102";
    public const string IndexOutOfRange = "TYP103";
    public const string NotFinite = "TYP104";
    public const string Unreadable = "TYP105";
    public const string OutOfRange = "TYP106";
    public const string TimesDiffer = "TYP107";
    public const string OneSidedLabels = "TYP108";
    public const string NotCommuting = "TYP201";
    public const string NotMetzler = "TYP202";
    public const string NegativeEntry = "TYP203";
    public const string NotMonomial = "TYP204";
    public const string NotDiagonal = "TYP205";
    public const string NotPositiveDefinite = "TYP206";
    public const string NotRegular = "TYP301";
    public const string NotStable = "TYP302";
    public const string NotNilpotent = "TYP303";
    public const string NotReachable = "TYP304";
    public const string NotStabilizable = "TYP305";
    public const string NotPlaceable = "TYP306";
    public const string NotProper = "TYP307";
    public const string LeftOutIsZero = "TYP308";
    public const string Singular = "TYP309";
    public const string UnitMismatch = "TYP401";
    public const string LeftToRunTime = "TYP901";
}
