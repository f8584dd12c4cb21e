using System.Text.Json;
using Typed.CompilerServices;
using Typed.Json;

namespace Typed.Systems;

/// <summary>A class of system, with the kind that its JSON form names.</summary>
internal sealed record StoredKind(
    string Name,
    Type Class,
    Func<JsonElement, object> Read,
    Action<Utf8JsonWriter, object> Write
)
{
    public static StoredKind Of<T>(string name, DelegateJsonConverter<T> converter)
        where T : class => new(name, typeof(T), converter.Read, (writer, system) => converter.Write(writer, (T)system));

    /// <summary>For a base type: it writes a system as its own class does, and reads the class that the kind names.</summary>
    public static DelegateJsonConverter<TBase> Converter<TBase>(params StoredKind[] kinds)
        where TBase : class =>
        new(
            element =>
            {
                var json = new SystemJson(element);
                json.RequireKind([.. kinds.Select(kind => kind.Name)]);
                return (TBase)kinds.Single(kind => kind.Name == json.Kind).Read(element);
            },
            (writer, system) =>
                (
                    kinds.SingleOrDefault(kind => kind.Class == system.GetType())
                    ?? throw TypedJsonConverterFactory.CannotStore(system.GetType())
                ).Write(writer, system)
        );
}

/// <summary>The classes that share a base type.</summary>
internal static class StoredKinds<TState, TInput, TOutput>
    where TState : struct, IDimension<TState>
    where TInput : struct, IDimension<TInput>
    where TOutput : struct, IDimension<TOutput>
{
    public static StoredKind Continuous =>
        StoredKind.Of(
            ContinuousStateSpace<TState, TInput, TOutput>.Kind,
            ContinuousStateSpace<TState, TInput, TOutput>.Converter()
        );

    public static StoredKind Discrete =>
        StoredKind.Of(
            DiscreteStateSpace<TState, TInput, TOutput>.Kind,
            DiscreteStateSpace<TState, TInput, TOutput>.Converter()
        );

    public static StoredKind ContinuousDescriptor =>
        StoredKind.Of(
            ContinuousDescriptorSystem<TState, TInput, TOutput>.Kind,
            ContinuousDescriptorSystem<TState, TInput, TOutput>.Converter()
        );

    public static StoredKind Descriptor =>
        StoredKind.Of(
            DescriptorSystem<TState, TInput, TOutput>.Kind,
            DescriptorSystem<TState, TInput, TOutput>.Converter()
        );

    public static StoredKind Attasi =>
        StoredKind.Of(AttasiSystem<TState, TInput, TOutput>.Kind, AttasiSystem<TState, TInput, TOutput>.Converter());
}
