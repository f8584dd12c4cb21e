using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Typed.Analyzers.Interpretation;

namespace Typed.Analyzers.Units;

/// <summary>What all the inferences of one compilation share.</summary>
internal sealed record ProjectUnits(Sources Sources)
{
    public DeclaredUnits Declared { get; } = new();

    public LibraryRules Library { get; } = new();

    /// <summary>The places of the mismatches that a method has whatever its arguments are.</summary>
    public ConcurrentDictionary<ISymbol, HashSet<SyntaxNode>> OwnMismatches { get; } =
        new(SymbolEqualityComparer.Default);
}

/// <summary>
/// Follows the units through one member, and the methods that it calls. It walks the operations in the order in which
/// they run. A mismatch on any one path is a true one, so a loop needs no fixed point: it is walked twice.
/// </summary>
internal sealed class Inference
{
    /// <summary>The operations after which no call is followed, and no loop walked again.</summary>
    private const int MostSteps = 50_000;

    private const int StepsBetweenChecks = 8;

    private int _steps;

    public Inference(ProjectUnits project, CancellationToken cancellation)
    {
        (Project, Cancellation) = (project, cancellation);
        Judge = new(project.Declared);
        Storage = new(this);
        Statements = new(this);
        Expressions = new(this);
        Calls = new(this);
    }

    public ProjectUnits Project { get; }

    public CancellationToken Cancellation { get; }

    public Judge Judge { get; }

    public Storage Storage { get; }

    public Statements Statements { get; }

    public Expressions Expressions { get; }

    public ProjectCalls Calls { get; }

    public bool HasStepsLeft => _steps < MostSteps;

    public void Step()
    {
        if (++_steps % StepsBetweenChecks == 0)
        {
            Cancellation.ThrowIfCancellationRequested();
            RuntimeHelpers.EnsureSufficientExecutionStack();
        }
    }

    /// <summary>Walks a member's code, knowing nothing of its arguments.</summary>
    public Inference Run(Body body)
    {
        try
        {
            Calls.Enter(body);
        }
        catch (InsufficientExecutionStackException)
        {
            // What was found before an expression too deep to follow still stands.
        }

        return this;
    }
}
