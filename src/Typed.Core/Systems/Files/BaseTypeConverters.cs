using System.Text.Json.Serialization;
using Typed.CompilerServices;
using Typed.Systems;

namespace Typed;

// Apart from the rest of these types, since they must know every class that derives from them. The converter factory
// finds each method by its name: a base type has no instance to ask.
[JsonConverter(typeof(TypedJsonConverterFactory))]
public partial interface ILinearSystem<TState, TInput, TOutput>
{
    internal static JsonConverter ConverterOfAnyKind() =>
        StoredKind.Converter<ILinearSystem<TState, TInput, TOutput>>(
            StoredKinds<TState, TInput, TOutput>.Continuous,
            StoredKinds<TState, TInput, TOutput>.Discrete,
            StoredKinds<TState, TInput, TOutput>.ContinuousDescriptor,
            StoredKinds<TState, TInput, TOutput>.Descriptor
        );
}

[JsonConverter(typeof(TypedJsonConverterFactory))]
public partial interface IContinuousSystem<TState, TInput, TOutput>
{
    internal static new JsonConverter ConverterOfAnyKind() =>
        StoredKind.Converter<IContinuousSystem<TState, TInput, TOutput>>(
            StoredKinds<TState, TInput, TOutput>.Continuous,
            StoredKinds<TState, TInput, TOutput>.ContinuousDescriptor
        );
}

[JsonConverter(typeof(TypedJsonConverterFactory))]
public partial interface IDiscreteSystem<TState, TInput, TOutput>
{
    internal static new JsonConverter ConverterOfAnyKind() =>
        StoredKind.Converter<IDiscreteSystem<TState, TInput, TOutput>>(
            StoredKinds<TState, TInput, TOutput>.Discrete,
            StoredKinds<TState, TInput, TOutput>.Descriptor
        );
}

[JsonConverter(typeof(TypedJsonConverterFactory))]
public abstract partial class StateSpace<TState, TInput, TOutput>
{
    internal static JsonConverter ConverterOfAnyKind() =>
        StoredKind.Converter<StateSpace<TState, TInput, TOutput>>(
            StoredKinds<TState, TInput, TOutput>.Continuous,
            StoredKinds<TState, TInput, TOutput>.Discrete
        );
}

[JsonConverter(typeof(TypedJsonConverterFactory))]
public abstract partial class AttasiModel<TState, TInput, TOutput>
{
    internal static JsonConverter ConverterOfAnyKind() =>
        StoredKind.Converter<AttasiModel<TState, TInput, TOutput>>(StoredKinds<TState, TInput, TOutput>.Attasi);
}
