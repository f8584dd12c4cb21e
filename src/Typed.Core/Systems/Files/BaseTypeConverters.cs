using System.Text.Json.Serialization;
using Typed.CompilerServices;
using Typed.Json;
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

[JsonConverter(typeof(TypedJsonConverterFactory))]
public abstract partial class GridSystem<TInput, TOutput>
{
    /// <summary>This type does not name the dimensions of the states, so they are read as dynamic.</summary>
    internal static JsonConverter ConverterOfAnyKind() =>
        new DelegateJsonConverter<GridSystem<TInput, TOutput>>(
            StoredKind
                .Converter<GridSystem<TInput, TOutput>>(
                    StoredKind.Of(
                        RoesserSystem<Dynamic, Dynamic, TInput, TOutput>.Kind,
                        RoesserSystem<Dynamic, Dynamic, TInput, TOutput>.Converter()
                    ),
                    StoredKind.Of(
                        FornasiniMarchesiniSystem<Dynamic, TInput, TOutput>.Kind,
                        FornasiniMarchesiniSystem<Dynamic, TInput, TOutput>.Converter()
                    ),
                    StoredKind.Of(
                        DiscreteAttasiSystem<Dynamic, TInput, TOutput>.Kind,
                        DiscreteAttasiSystem<Dynamic, TInput, TOutput>.Converter()
                    ),
                    StoredKind.Of(
                        DiscreteRepetitiveProcess<Dynamic, TInput, TOutput>.Kind,
                        DiscreteRepetitiveProcess<Dynamic, TInput, TOutput>.Converter()
                    )
                )
                .Read,
            (writer, system) => system.Write(writer)
        );
}
