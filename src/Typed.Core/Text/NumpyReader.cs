using System.Buffers.Binary;
using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using Typed.Parsing;

namespace Typed.Text;

/// <summary>
/// NumPy's .npy, which is a Python dictionary and then raw numbers (NEP 1), and .npz, which is a zip of those.
/// </summary>
internal static partial class NumpyReader
{
    private const string Extension = ".npy";
    private const int LongestHeader = 1 << 16;

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public static StoredVariable ReadArray(ArraySegment<byte> file, string name)
    {
        // Version 1 gives the header's length in two bytes, and later ones in four.
        int start =
            file.Count > 12 && file.AsSpan().StartsWith(Magic)
                ? (file[6] == 1 ? 10 : 12)
                : throw Bytes.Corrupt($"'{name}' has no header");
        long length =
            start == 10
                ? BinaryPrimitives.ReadUInt16LittleEndian(file[8..])
                : BinaryPrimitives.ReadUInt32LittleEndian(file[8..]);
        string header =
            length <= Math.Min(LongestHeader, file.Count - start)
                ? Encoding.Latin1.GetString(file.Slice(start, (int)length))
                : throw Bytes.Corrupt($"the header of '{name}' does not end");
        Match type = TypeField().Match(header),
            order = OrderField().Match(header),
            shape = ShapeField().Match(header);
        if (!order.Success || !shape.Success || !header.Contains("'descr'", StringComparison.Ordinal))
        {
            throw Bytes.Corrupt($"the header of '{name}' cannot be read");
        }

        long[] sizes =
        [
            .. shape.Groups["size"].Captures.Select(size => long.Parse(size.Value, CultureInfo.InvariantCulture)),
        ];
        string code = type.Groups["code"].Value;
        if (code is not ("f2" or "f4" or "f8" or "b1" or ['i' or 'u', '1' or '2' or '4' or '8']))
        {
            return code is ['c', ..]
                ? StoredVariable.Unreadable(name, StoredVariable.Complex, isNumeric: true)
                : StoredVariable.Unreadable(
                    name,
                    "does not hold plain numbers; save it as astype(float) gives it",
                    isNumeric: code is ['f', ..]
                );
        }

        var numbers = new StoredNumbers(
            file[(start + (int)length)..],
            code[0],
            code[1] - '0',
            type.Groups["order"].Value == ">"
        );
        return sizes.Length > 2
            ? StoredVariable.Unreadable(name, "has more than two dimensions; save each page apart", isNumeric: true)
            : new(name, () =>
                numbers.ToTable(
                    name,
                    sizes.Length > 0 ? sizes[0] : 1,
                    sizes.Length > 1 ? sizes[1] : 1,
                    order.Groups[1].Value == "True"
                )
            )
            {
                IsFlat = sizes.Length == 1,
                IsLogical = code == "b1",
                Size = (sizes.Length > 0 ? sizes[0] : 1, sizes.Length > 1 ? sizes[1] : 1),
            };
    }

    public static List<StoredVariable> ReadArchive(ArraySegment<byte> file, Func<string, bool> isWanted)
    {
        using var archive = new ZipArchive(Bytes.AsStream(file), ZipArchiveMode.Read);
        if (archive.Entries.Any(entry => entry.FullName is "[Content_Types].xml" or "mimetype"))
        {
            throw new TextFault(0, DataFile.Spreadsheet);
        }

        if (archive.Entries.Any(entry => !entry.FullName.EndsWith(Extension, StringComparison.Ordinal)))
        {
            throw new TextFault(0, "it is a zip archive, but not NumPy's; unpack it first");
        }

        if (
            archive.GetEntry("format.npy") is not null
            && archive.GetEntry("data.npy") is not null
            && archive.GetEntry("shape.npy") is not null
        )
        {
            throw new TextFault(
                0,
                "it holds the parts of a SciPy sparse matrix; write it with scipy.io.savemat or mmwrite"
            );
        }

        long inflated = 0;
        StoredVariable Read(ZipArchiveEntry entry)
        {
            string name = entry.FullName[..^Extension.Length];
            if (!isWanted(name))
            {
                return StoredVariable.Unreadable(name, "was not asked for", isNumeric: false);
            }

            if (entry.IsEncrypted)
            {
                throw new TextFault(0, $"its array '{name}' is encrypted; unpack the archive first");
            }

            Bytes.CheckLength(inflated += Math.Clamp(entry.Length, 0, int.MaxValue));
            using Stream stream = entry.Open();
            byte[] bytes = Bytes.Exactly(stream, entry.Length, file.Count);
            Bytes.CheckCrc(bytes, entry.Crc32);
            return ReadArray(bytes, name);
        }

        return [.. archive.Entries.Select(Read)];
    }

    [GeneratedRegex(@"'descr':\s*'(?<order>[<>|=])(?<code>\w+)'")]
    private static partial Regex TypeField();

    [GeneratedRegex(@"'fortran_order':\s*(True|False)")]
    private static partial Regex OrderField();

    [GeneratedRegex(@"'shape':\s*\((?>(?<size>[0-9]{1,18})L?(,\s*|(?=\))))*\)")]
    private static partial Regex ShapeField();
}
