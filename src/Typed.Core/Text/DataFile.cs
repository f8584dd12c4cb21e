using Typed.Arrays;
using Typed.CompilerServices;
using Typed.Errors;
using Typed.Parsing;
using Typed.Rules;

namespace Typed.Text;

/// <summary>Tells a file's format by its content, and hands it to that format's reader.</summary>
internal static class DataFile
{
    public const string Spreadsheet = "it is a spreadsheet; save the sheet as CSV";

    /// <summary>What the usual text reader holds for each byte of text, and for each number, at its peak.</summary>
    private const int MemoryPerByte = 4;
    private const int MemoryPerNumber = 160;

    /// <summary>A matrix or, where there is no column axis, a vector.</summary>
    public static Table Read(Stream stream, string? path, Axis rows, Axis? columns, TextOptions options)
    {
        ArgumentNullException.ThrowIfNull(stream);
        if (options.Fault is var (argument, cause))
        {
            throw Failure.Invalid(argument, $"'{argument}' cannot be used: {cause}");
        }

        return Guarded(path, () =>
        {
            Stream content = Unpacked(stream);
            if (
                Binary(content, name =>
                    options.Variable?.Split('.')[0] is not { } wanted || wanted == name || options.Variable == name
                ) is
                { } variables
            )
            {
                return options.Columns is null
                    ? StoredVariable.Pick(variables, options.Variable).As(rows, columns)
                    : throw new TextFault(0, $"it is not a table with named columns; {StoredVariable.List(variables)}");
            }

            long origin = content.Position;
            bool mayStream =
                content.Length - origin >= LargeTable.LeastBytes
                && options is { Variable: null, Columns: null }
                && rows.Components.Count + (columns?.Components.Count ?? 0) == 0;
            if (mayStream && LargeTable.TryRead(content, options) is { } table)
            {
                MatrixParser.CheckShape(table.Rows, table.Columns, rows, columns, 0);
                return table;
            }

            content.Position = origin;
            return TextSupport.Read(Text(content), path, rows, columns, options);
        });
    }

    /// <summary>A matrix that stays sparse if it is stored so, in a .mat or Matrix Market file.</summary>
    public static Compressed ReadSparse(string path, string? variable)
    {
        using FileStream stream = Open(path);
        return Guarded(path, () =>
        {
            Stream content = Unpacked(stream);
            string name = variable ?? "the matrix";
            if (
                Binary(content, own => variable is null || variable == own || variable.Split('.')[0] == own) is
                { } variables
            )
            {
                return
                    StoredVariable.Pick(variables, variable) is var stored
                    && stored is { ReadEntries: { } entries, Size: var (rows, columns) }
                    ? Sparse((int)rows, (int)columns, entries(), stored.Name)
                    : Sparse(stored.Read(), stored.Name);
            }

            using var text = new StreamReader(content, leaveOpen: true);
            if (variable is null && CoordinateReader.TryOpen(text, path) is { } coordinates)
            {
                return Sparse(coordinates.Rows, coordinates.Columns, coordinates.Entries(), name);
            }

            content.Position = 0;
            return Sparse(
                TextSupport.Read(
                    Text(content),
                    path,
                    Axis.Dynamic,
                    Axis.Dynamic,
                    new(variable, null, null, null, null)
                ),
                name
            );
        });
    }

    /// <summary>Reads from the variables of a file that names them, and from whether Typed wrote it.</summary>
    public static T ReadVariables<T>(string path, Func<string, bool> isWanted, Func<List<StoredVariable>, bool, T> read)
    {
        using FileStream stream = Open(path);
        return Guarded(path, () =>
        {
            Stream content = Unpacked(stream);
            bool isOwn = MatElements.Text(Peek(content)).StartsWith(MatWriter.Signature, StringComparison.Ordinal);
            return read(
                Binary(content, isWanted)
                    ?? (
                        Cell.Lines(Text(content)) is var lines && OctaveReader.Recognizes(lines)
                            ? new OctaveReader(lines).Read()
                            : throw new TextFault(
                                0,
                                "it does not name its matrices; use a .mat or .npz file, or Octave's text format"
                            )
                    ),
                isOwn
            );
        });
    }

    public static FileStream Open(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        return File.OpenRead(path);
    }

    /// <summary>A fault that has no place in a text is given line 1 and column 1.</summary>
    private static T Guarded<T>(string? path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception exception) when (exception is TextFault or InvalidDataException or EndOfStreamException)
        {
            TextFault fault = exception as TextFault ?? Bytes.Corrupt("its compressed data cannot be read");
            throw new MatrixFormatException(
                fault.Id,
                $"Cannot read {(path is null ? "the stream" : $"'{path}'")}: {fault.Message}",
                1,
                1
            );
        }
    }

    private static Compressed Sparse(Table table, string name) =>
        Sparse(
            table.Rows,
            table.Columns,
            table
                .Values.Select((value, k) => (k / table.Columns, k % table.Columns, value))
                .Where(entry => entry.value != 0),
            name
        );

    /// <summary>What would be a bad argument is here a fault of the file.</summary>
    private static Compressed Sparse(int rows, int columns, IEnumerable<(int, int, double)> entries, string name)
    {
        try
        {
            return Compressed.Of(rows, columns, entries, name);
        }
        catch (TypedException fault)
        {
            throw new TextFault(0, fault.DiagnosticId is { } id ? fault.Message[(id.Length + 2)..] : fault.Message);
        }
    }

    /// <summary>A stream that can seek, without any gzip round it.</summary>
    private static Stream Unpacked(Stream stream)
    {
        Stream content = stream.CanSeek ? stream : Bytes.AsStream(Bytes.Rest(stream));
        return Peek(content) is [0x1F, 0x8B, ..] ? Bytes.AsStream(Bytes.Gunzip(Bytes.Rest(content))) : content;
    }

    private static byte[] Peek(Stream content)
    {
        byte[] start = new byte[MatReader.HeaderLength];
        int count = content.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        content.Position -= count;
        return start[..count];
    }

    /// <summary>The variables of a binary file, or null for a text.</summary>
    private static List<StoredVariable>? Binary(Stream content, Func<string, bool> isWanted)
    {
        byte[] start = Peek(content);
        return MatReader.Recognizes(start) ? new MatReader(Bytes.Rest(content), isWanted).Read()
            : MatVersion4Reader.Recognizes(start) ? MatVersion4Reader.Read(Bytes.Rest(content))
            : start.StartsWith(NumpyReader.Magic) ? [NumpyReader.ReadArray(Bytes.Rest(content), "array")]
            : start is [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..]
                ? NumpyReader.ReadArchive(Bytes.Rest(content), isWanted)
            : Unsupported(start) is { } cause ? throw new TextFault(0, cause)
            : null;
    }

    private static string? Unsupported(ReadOnlySpan<byte> start) =>
        start.StartsWith("MATLAB 7.3 MAT-file"u8) || start is [0x89, (byte)'H', (byte)'D', (byte)'F', ..]
            ? "it is in MATLAB's version 7.3 format, or another of HDF5; save it again with save(file, '-v7')"
        : start.StartsWith("MATLAB 5.0 MAT-file"u8) ? Bytes.Corrupt("its header does not end").Message
        : start.StartsWith("Octave-1-"u8) ? "it is in Octave's binary format; save it again with save('-v7', file)"
        : start is [0xD0, 0xCF, 0x11, 0xE0, ..] ? Spreadsheet
        : start.IndexOf((ReadOnlySpan<byte>)[0, 0, 0, 0, 0]) >= 0
            ? "it is not text, nor in a binary format that is known; from MATLAB or Octave, save it with '-v7'"
        : null;

    private static string Text(Stream content)
    {
        ReadOnlySpan<byte> bytes = Bytes.Rest(content);
        long numbers = bytes.Length < LargeTable.LeastBytes ? 0 : CellCount(bytes);
        return
            ((long)MemoryPerByte * bytes.Length) + (MemoryPerNumber * numbers)
            <= GC.GetGCMemoryInfo().TotalAvailableMemoryBytes
            ? TextDecoder.Decode(bytes)
            : throw new TextFault(
                0,
                "it is too long for the memory that there is, unless it is a table whose rows hold nothing but numbers and a label"
            );
    }

    /// <summary>About how many cells a text has, however they are written: its separators, or its words if those are more.</summary>
    private static long CellCount(ReadOnlySpan<byte> bytes)
    {
        long separators = 0,
            words = 0;
        bool isInWord = false;
        foreach (char next in bytes)
        {
            // The zeros are UTF-16's.
            bool isOfWord = next == 0 ? isInWord : char.IsAsciiLetterOrDigit(next) || next is '.' or '+' or '-';
            separators += next is ',' or ';' or '\t' or '|' or '\n' ? 1 : 0;
            words += isOfWord && !isInWord ? 1 : 0;
            isInWord = isOfWord;
        }

        return Math.Max(separators, words);
    }
}
