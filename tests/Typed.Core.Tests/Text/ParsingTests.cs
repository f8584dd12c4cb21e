using System.Text;

namespace Typed.Tests;

public partial class ParsingTests
{
    private static readonly string[] Forms =
    [
        "A = [5 -4.5; -1 2000];",
        "% plant\nA = [5, -4.5   % first row\n     -1, 2e3]",
        "A = [5 ... the rest follows\n -4.5; ...\r\n -1 2000];\n% done",
        ">> A = [5 -1; -4.5 2000]';",
        "A =\n\n   1.0e+03 *\n\n    0.0050   -0.0045\n   -0.0010    2.0000\n",
        "A =    1.0e+03 *    0.0050    -0.0045\n   -0.0010    2.0000",
        ">> A\n\nA =\n\n  Column 1\n\n 5\n -1\n\n  Column 2:\n\n -4.5\n 2000\n",
        "   5.0000000e+00  -4.5000000e+00\n  -1.0000000e+00   2.0000000e+03\n",
        "# Created by Octave\n# name: A\n# type: matrix\n# rows: 2\n# columns: 2\n 5 -4.5\n -1 2000\n",
        "array([[ 5.0e+00, -4.5e+00],\n       [-1.0e+00,  2.0e+03]], dtype=float32)",
        "A = np.array([[5, -4.5], [-1, 2000.]])",
        "[[ 5.0e+00\n  -4.5e+00]\n [-1.0e+00  2.0e+03]]",
        "# header\n5.000000000000000000e+00 -4.500000000000000000e+00\n-1.000000000000000000e+00 2.000000000000000000e+03\n",
        "[\n  [5, -4.5],\n  [-1, 2000]\n]",
        "Drift matrix\n[5 -4.5; -1 2000]",
        "5,-4.5\n-1,2000",
        "```csv\n5,-4.5\n-1,2000\n```",
        "5, -4.5\r\n\r\n-1, 2000\r\n",
        "5,-4.5,\r-1,2000,\r,,\r",
        "5\t-4.5\t\n-1\t2000\t\n",
        "5,\t-4.5\n-1,\t2000",
        "\"5\",\"-4.5\"\n\"-1\",\"2000\"",
        "\"5\",\"-4,5\"\n\"-1\",\"2000\"",
        "5;-4,5\n-1;2000",
        "5\t-4,5\n-1\t2000,000",
        "5,0 -4,5\n-1,0 2000,0",
        "sep=;\n5;-4.5\n-1;2000",
        "\uFEFF5,\u22124.5\n\u22121,+2.0D+3",
        "Plant 2; rates, per hour\n5,-4.5\n-1,2000",
        "Plant 2 drift matrix\n5 -4.5\n-1 2000",
        "x1,x2\n5,-4.5\n-1,2000",
        "[draft] rates\nGut [1/h],Blood [1/h]\n5,-4.5\n-1,2000",
        "first,5,-4.5\nsecond,-1,2000",
        "Rates,,\nfrom,Blood,Gut\nblood,2000,-1\ngut,-4.5,5",
        "\"Blood\" \"Gut\"\n\"Gut\" -4.5 5\n\"Blood\" 2000 -1",
        "# Blood Gut\nGut,-4.5,5\nBlood,2000,-1",
        "of,Blood/mg,Gut/mg\ndGut/dt,-4.5,5\ndBlood/dt,2000,-1",
        ",0,1\na,5,-4.5\nb,-1,2000",
        ",2020,2021\na,5,-4.5\nb,-1,2000",
        "     0       1\n0  5.0    -4.5\n1 -1.0  2000.0\n\n[2 rows x 2 columns]",
        "   u     v\n1  5  -4.5\n2 -1  2000",
        "\"u\" \"v\"\n\"7\" 5 -4.5\n\"9\" -1 2000",
        "Unnamed: 0,u,v\n0,5,-4.5\n1,-1,2000",
        "#,u,v\n1,5,-4.5\n2,-1,2000",
        "|    | u | v |\n|---:|--:|--:|\n| 0 | 5 | -4.5 |\n| 1 | -1 | 2000 |",
        "Na,K\n1/d,[1/h]\n5,-4.5\n-1,2000",
        "\"first\nwall\",5,-4.5\nsecond,-1,2000",
        "5 -4.5  % gut\n#1 2\n-1 2000 # 2nd row",
        "Ts = 0.1\n5 -4.5\n-1 2000",
        "2×2 Matrix{Float64}:\n  5.0    -4.5\n -1.0  2000.0",
        "> a\n     [,1]   [,2]\n[1,]    5   -4.5\n[2,]   -1 2000.0",
        "T =\n\n  2×2 table\n\n    u      v  \n    __    ____\n\n     5    -4.5\n    -1    2000\n",
        "   time (s)       v\n0       5.0    -4.5\n1      -1.0  2000.0",
        "# A tibble: 2 × 2\n      a      b\n  <dbl>  <dbl>\n1     5   -4.5\n2    -1 2000  ",
        "| Country | 1 | 2 |\n|---|---|---|\n| DE | 5 | -4.5 |\n| FR | -1 | 2000 |",
        "\"1\" 5 -4.5\n\"2\" -1 2000",
        "...1,a,b\n1,5,-4.5\n2,-1,2000",
        "a,b\n1/s,1\n5,-4.5\n-1,2000",
        "A = ...\n [5 -4.5; -1 2000]",
        "%MatrixMarket matrix coordinate real general\n2 2 5\n2 2 1500\n1 1 5\n2 1 -1\n1 2 -4.5\n2 2 500\n",
        ",0,1\n0,5,-4.5\n1,-1,2000",
        ",Gut,Blood\n0,5,-4.5\n1,-1,2000",
        "| Gut | Blood |\n|---|---|\n| 5 | -4.5 |\n| -1 | 2000 |",
        "%%MatrixMarket matrix array real general\n% note\n2 2\n5\n-1\n-4.5\n2000\n",
        "%%MatrixMarket matrix coordinate real general\n2 2 4\n2 2 2000\n1 1 5\n2 1 -1\n1 2 -4.5\n",
    ];

    public static TheoryData<string> Texts => [.. Forms];

    [MatrixFile("Text/data/rates.csv")]
    private static partial Body.By<Body> Rates { get; }

    [MatrixFile("Text/data/rates.csv")]
    private static partial Matrix<Dynamic, Body> RatesByColumn { get; }

    [MatrixFile("Text/data/numbered.csv", Header = true, Labels = true)]
    private static partial AnyMatrix Numbered { get; }

    [Theory]
    [MemberData(nameof(Texts))]
    public void EveryFormGivesTheSameMatrix(string text) =>
        Assert.Equal<Body.By<Body>>(
            [
                [5, -4.5],
                [-1, 2000],
            ],
            Body.By<Body>.Parse(text)
        );

    [Theory]
    [InlineData("u,v\n1,2\n,\n3,4", 3, 1, "row is empty")]
    [InlineData("u,v\n1.5,2.0\n,\n", 3, 1, "row is empty")]
    [InlineData(",u,v\na,,\nb,1,2", 2, 1, "'a' is empty")]
    [InlineData("u,v,w\n,1,2\n,3,4", 2, 1, "under 'u' is empty")]
    [InlineData("-,-\n1,2", 1, 1, "not a number")]
    [InlineData("1;2\n#WERT!;3", 2, 1, "missing")]
    [InlineData("1;2\n#####;3", 2, 1, "not a number")]
    [InlineData("1 2\n3 #N/A", 2, 3, "missing")]
    [InlineData("5 %\n10 %", 1, 3, "not a number")]
    [InlineData("a,1,2\n% open,3,4", 2, 1, "comment or a labelled row")]
    [InlineData("u,v,Total\n1,2,3", 1, 5, "sum of the others")]
    [InlineData("     u  v\n3  1.5  2\n7  3.0  4", 2, 1, "labels or entries")]
    [InlineData("Ts = 0.1\n1\n2", 1, 1, "title or the first entry")]
    [InlineData("1\u00A0250\n2\u00A0500", 1, 1, "one number or two")]
    [InlineData("A = k * ...\n[1 2]", 1, 1, "would compute")]
    [InlineData("3×1 Matrix{Int64}:\n1\n2", 1, 1, "3 by 1")]
    [InlineData("A =\n1 2\nB =\n3 4", 3, 1, "several matrices")]
    [InlineData("{{1, 2}}", 1, 1, "braces")]
    [InlineData("# name: A\n# type: matrix\n# rows: 2\n# columns: 1\n1", 2, 9, "but there are 1")]
    [InlineData("# A tibble: 20 × 1\n      a\n1     5", 1, 1, "20 by 1")]
    [InlineData("Country,2019,2020\nDE,1.5,2", 1, 9, "years")]
    [InlineData("        a    b\nrun 1 1.5 2.00\nrun 2 3.0 4.25", 2, 5, "part of the labels")]
    [InlineData(",,a\nu,1,1.5\nu,2,3", 2, 3, "part of the labels")]
    [InlineData("[1; 3;; 2; 4]", 1, 6, "Julia")]
    [InlineData("a,b\nND,ND\n1,2", 2, 1, "missing")]
    [InlineData("a,b\n,\n1,2", 2, 1, "row is empty")]
    [InlineData("-,1\n-,2", 1, 1, "not a number")]
    [InlineData("1 500,5\n2 000,25", 2, 1, "one number or two")]
    [InlineData("1,2\n3", 2, 2, "this row has 1 entry, but the first row has 2")]
    [InlineData("1,2\n3,4,5", 2, 5, "this row has 3 entries")]
    [InlineData("1,,2\n3,4,5", 1, 3, "empty")]
    [InlineData("1\t\t2\n3\t4\t5", 1, 3, "empty")]
    [InlineData("x,y,z\n1,2,\n3,4,", 2, 5, "under 'z' is empty")]
    [InlineData("a,1,2\nb,3,4\nTotal,4,6", 3, 1, "sum of the others")]
    [InlineData("A = inv([1 2; 3 4]);", 1, 1, "would compute")]
    [InlineData("np.transpose(np.array([[1, 2]]))", 1, 1, "would compute")]
    [InlineData("1k,2\n3k,4", 1, 1, "'1k' is not a number")]
    [InlineData("[1,,2]", 1, 4, "empty")]
    [InlineData("1,234;5\n6;7", 1, 1, "decimal comma or a thousands separator")]
    [InlineData("1,234\n5,678", 1, 1, "one number or two")]
    [InlineData("\"1,234\",5", 1, 2, "thousands")]
    [InlineData("1,000.5,2\n3,4,5", 1, 1, "one number or two")]
    [InlineData("1,5;2.5\n3;4", 1, 5, "one decimal mark")]
    [InlineData("1.234,5;2", 1, 1, "thousands")]
    [InlineData("[1 2+3i]", 1, 4, "complex")]
    [InlineData("1.0 + 2.0i 3.0", 1, 5, "'+' is not a number")]
    [InlineData("(1+2j),3\n4,5", 1, 1, "complex")]
    [InlineData("NaN,NaN\n3,4", 1, 1, "not a finite number")]
    [InlineData("1,2\n#N/A,4", 2, 1, "not a number")]
    [InlineData("1,2\r\n3,-inf", 2, 3, "not a finite number")]
    [InlineData("1e999", 1, 1, "too large")]
    [InlineData("1,x\n3,4", 1, 3, "'x' is not a number")]
    [InlineData("abc,2\n3,4", 1, 1, "'abc' is not a number")]
    [InlineData("abc,2,3", 1, 1, "'abc' is not a number")]
    [InlineData("1O\n2\n3", 1, 1, "'1O' is not a number")]
    [InlineData("1 2 3\n4,5,6", 1, 1, "one separator")]
    [InlineData("1,2\n3,4\nend of data", 3, 1, "not a number")]
    [InlineData("[[1 2 ... 9]]", 1, 7, "not printed")]
    [InlineData("[0 1 ... 8\n 9]", 1, 6, "not printed")]
    [InlineData("[[[1]]]", 1, 3, "nest")]
    [InlineData("[1 2; 3 4", 1, 10, "closing ']' is missing")]
    [InlineData("A = [1]\nB = [2]", 2, 1, "more text")]
    [InlineData("[1/3]", 1, 2, "not a number")]
    [InlineData("  \n", 1, 1, "no numbers")]
    [InlineData("# type: diagonal matrix\n1\n2", 1, 1, "save -ascii")]
    [InlineData("%%MatrixMarket matrix coordinate complex general\n1 1 1\n1 1 1 2", 1, 34, "real")]
    [InlineData("%%MatrixMarket matrix coordinate real general\n100000 100000 1\n1 1 1", 2, 1, "limit")]
    [InlineData("%%MatrixMarket matrix array real general\n10000 10000\n1", 2, 1, "but there are 1")]
    [InlineData("%%MatrixMarket matrix coordinate real general\n2 2 1\n3 1 1", 3, 1, "whole number")]
    [InlineData("%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n2 1 1\n1 2 1", 4, 5, "already set")]
    public void FaultsHaveALineAColumnAndACause(string text, int line, int column, string cause)
    {
        MatrixFormatException fault = Assert.Throws<MatrixFormatException>(() => AnyMatrix.Parse(text));
        Assert.Contains(cause, fault.Message, StringComparison.Ordinal);
        Assert.Equal(("TYP105", line, column), (fault.DiagnosticId, fault.Line, fault.Column));
        Assert.False(AnyMatrix.TryParse(text, out _));
    }

    [Theory]
    [InlineData(
        "1,2,3\n4,5,6",
        "TYP101: Cannot read the text at line 1, column 1: the text holds 2 by 3 numbers, but 'Body' by 'Body' is 2 by 2"
    )]
    [InlineData("Blood,Plasma\n1,2\n3,4", "'Plasma' is not a component of 'Body'")]
    [InlineData("Blood,1,2\nBlood,3,4", "twice")]
    [InlineData("Blood [mg] Gut [mg]\n1 2\n3 4", "out of their order")]
    [InlineData("Blood,Gut,note\n1,2\n3,4", "out of their order")]
    public void ShapesAndLabelsMustFitTheDimensions(string text, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<MatrixFormatException>(() => Body.By<Body>.Parse(text)).Message,
            StringComparison.Ordinal
        );

    [Theory]
    [InlineData("[3 4]")]
    [InlineData("[3; 4]")]
    [InlineData("array([3.,\n 4.])")]
    [InlineData("3\n4\n")]
    [InlineData("3,4")]
    [InlineData("[1] 3\n[2] 4")]
    [InlineData("# name: r\n# type: double_range\n# base, limit, increment\n3 4.5 1")]
    [InlineData("Blood,Gut\n4,3")]
    [InlineData("name,dose\nBlood,4\nGut,3")]
    public void AVectorIsARowOrAColumn(string text) => Assert.Equal<Body>([3, 4], Parse<Body>(text));

    [Fact]
    public void WhatCannotBeDecidedIsDataUnlessTheCallerSays()
    {
        static MemoryStream Text(string text) => new(Encoding.UTF8.GetBytes(text));
        Assert.Equal(M("0 1; 2 3"), AnyMatrix.Load(Text("0,1\n2,3")));
        Assert.Equal(M("0 1 0; 1 0 1"), AnyMatrix.Load(Text("Drift matrix\n0 1 0\n1 0 1")));
        Assert.Equal(M("2 3"), AnyMatrix.Load(Text("0,1\n2,3"), header: true));
        Assert.Equal(M("1.5 2; 3 4"), AnyMatrix.Load(Text("# a,b\n1.5,2\n3,4"), header: true));
        Assert.Equal(M("1; 3"), AnyMatrix.Load(Text("0,1\n2,3"), labels: true));
        Assert.Equal(M("1 2; 3 4"), AnyMatrix.Load(Text("a,1,2\n% open,3,4"), labels: true));
        Assert.Equal(M("1 5; 2 6"), AnyMatrix.Load(Text("id,x\n1,5\n2,6"), labels: false));
        Assert.Equal<Dynamic>([1.234, 5.678], Dynamic.Load(Text("1,234\n5,678"), decimalMark: ','));
        Assert.Equal(M("1 234; 5 678"), AnyMatrix.Load(Text("1,234\n5,678"), separator: ','));
        Assert.Equal(M("1 2"), AnyMatrix.Load(Text("1:2"), separator: ':'));
        Assert.Throws<MatrixFormatException>(() => AnyMatrix.Load(Text("x,y\n1,2"), header: false));
        Refused(FailureReason.InvalidArgument, () => AnyMatrix.Load(Text("1"), decimalMark: ';'), "decimalMark");
        Assert.Equal(M("2.5 3"), Numbered);
    }

    [Fact]
    public void ALongTableIsReadWithoutHoldingItsText() => ForAll(8, random =>
        {
            AnyMatrix matrix = random.Matrix(400, 150);
            (string separator, string mark) = random.GetItems([(",", "."), (";", ","), ("\t", "."), ("  ", ".")], 1)[0];
            bool isLabelled = separator != "  " && random.Next(2) == 0;
            string Row(int i) =>
                (isLabelled ? $"{i}{separator}" : "")
                + string.Join(
                    separator,
                    matrix
                        .Row(i)
                        .ToArray()
                        .Select(x => FormattableString.Invariant($"{x}").Replace(".", mark, StringComparison.Ordinal))
                );
            string text =
                (isLabelled ? string.Concat(Enumerable.Range(0, 150).Select(j => separator + j)) + "\r\n" : "")
                + string.Join("\r\n", Enumerable.Range(0, 400).Select(Row));
            byte[] bytes = Encoding.UTF8.GetBytes(text);
            Assert.InRange(
                Allocated(() => Assert.True(matrix == AnyMatrix.Load(new MemoryStream(bytes)))),
                0,
                4 * 8 * 400 * 150
            );
            byte[] signed = [.. bytes, .. "\n# end of 400 rows\n% the end"u8];
            Assert.InRange(
                Allocated(() => Assert.True(matrix == AnyMatrix.Load(new MemoryStream(signed)))),
                0,
                4 * 8 * 400 * 150
            );
            Assert.Equal(
                isLabelled ? 401 : 400,
                Assert.Throws<MatrixFormatException>(() => AnyMatrix.Load(new MemoryStream([.. bytes, .. "x"u8]))).Line
            );
        });

    [Fact]
    public void SymmetricMatrixMarketFilesAreMirrored()
    {
        Assert.Equal(M("1 2; 2 3"), AnyMatrix.Parse("%%MatrixMarket matrix array real symmetric\n2 2\n1\n2\n3"));
        Assert.Equal(
            M("0 7; 7 0"),
            AnyMatrix.Parse("%%MatrixMarket matrix coordinate integer symmetric\n2 2 1\n2 1 7")
        );
        Assert.Equal(M("0 -7; 7 0"), AnyMatrix.Parse("%%MatrixMarket matrix array real skew-symmetric\n2 2\n7"));
    }

    [Fact]
    public void EveryEncodingIsRecognized()
    {
        const string Text = "Größe in °C\r\n\u20131,5;2\r\n";
        Encoding[] encodings =
        [
            Encoding.UTF8,
            Encoding.Unicode,
            Encoding.BigEndianUnicode,
            CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        ];
        IEnumerable<byte[]> files = encodings
            .Select(encoding => encoding.GetBytes(Text))
            .Concat(
                encodings
                    .Append(Encoding.UTF32)
                    .Select(encoding => (byte[])[.. encoding.Preamble, .. encoding.GetBytes(Text)])
            );
        Assert.All(files, bytes => Assert.Equal(M("-1.5 2"), AnyMatrix.Load(new MemoryStream(bytes))));
    }

    [Fact]
    public void AFileIsTheSameAtCompileTimeAndAtRunTime()
    {
        Assert.Equal<Body.By<Body>>(
            [
                [-1.5, 0],
                [1.5, -0.25],
            ],
            Rates
        );
        Assert.Equal(Rates, Body.By<Body>.Load(Path.Combine(AppContext.BaseDirectory, "Text/data/rates.csv")));
        Close(M("1.5 -0.25; -1.5 0"), RatesByColumn, 0);
    }

    [Fact]
    public void WrittenTextReadsBackToTheSameBits() => ForAll(300, random =>
        {
            double Entry() =>
                random.Next(4) switch
                {
                    0 => BitConverter.Int64BitsToDouble(random.NextInt64(0x7FF0000000000000))
                        * ((2 * random.Next(2)) - 1),
                    1 => random.Next(-1, 2) * 0.0,
                    _ => random.Next(1, 1000),
                };
            var matrix = AnyMatrix.Create(random.Next(1, 4), random.Next(1, 4), (_, _) => Entry());
            static IEnumerable<long> Bits(ReadOnlySpan<double> values) =>
                values.ToArray().Select(BitConverter.DoubleToInt64Bits);
            foreach (MatrixTextFormat format in Enum.GetValues<MatrixTextFormat>())
            {
                var read = AnyMatrix.Parse(matrix.ToText(format));
                Assert.Equal(matrix.RowCount, read.RowCount);
                Assert.Equal(Bits(matrix.AsSpan()), Bits(read.AsSpan()));
                Assert.Equal(Bits(matrix.Row(0).AsSpan()), Bits(Dynamic.Parse(matrix.Row(0).ToText(format)).AsSpan()));
            }

            Assert.Equal(
                Bits(matrix.AsSpan()),
                Bits(
                    System
                        .Text.Json.JsonSerializer.Deserialize<AnyMatrix>(
                            System.Text.Json.JsonSerializer.Serialize(matrix)
                        )
                        .AsSpan()
                )
            );
        });

    [Fact]
    public void AMutatedTextGivesAMatrixOrTheLibrarysOwnException() => ForAll(6000, random =>
        {
            const string Alphabet = "0123456789eE+-.,;:|\t \n\r\"'[](){}%#*=>aiN\0\u2212\uFEFF";
            var text = new StringBuilder(Forms[random.Next(Forms.Length)]);
            for (int edits = random.Next(1, 6); edits > 0 && text.Length > 0; edits--)
            {
                int place = random.Next(text.Length);
                text.Remove(
                        place,
                        Math.Min(random.Next(4) == 0 ? random.Next(40) : random.Next(2), text.Length - place)
                    )
                    .Insert(place, $"{Alphabet[random.Next(Alphabet.Length)]}", random.Next(2));
            }

            Func<string, object>[] readers =
            [
                s => AnyMatrix.Parse(s),
                s => Body.By<Body>.Parse(s),
                s => Body.Parse(s),
                s => Dynamic.Parse(s),
            ];
            Assert.All(readers, read =>
                Assert.True(
                    Record.Exception(() => read(text.ToString())) is null or MatrixFormatException,
                    $"{text}\n{Record.Exception(() => read(text.ToString()))}"
                )
            );
        });

    [Fact]
    public void HugeDeclarationsAreRefusedBeforeAnythingIsAllocated() =>
        Assert.InRange(
            Allocated(() =>
                Assert.False(AnyMatrix.TryParse("%%MatrixMarket matrix array real general\n11000 11000\n1", out _))
            ),
            0,
            100_000
        );

    private static T Parse<T>(string text)
        where T : IParsable<T> => T.Parse(text, null);
}
