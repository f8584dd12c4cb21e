using System.IO.Compression;

namespace Typed.Tests;

/// <summary>On files that Octave and SciPy wrote. <c>data/made/make.sh</c> writes them again.</summary>
public sealed class BinaryFileTests : IDisposable
{
    private static readonly string[] Names =
    [
        "octave6.mat",
        "octave7.mat",
        "octave.txt",
        "octave.txt.gz",
        "scipy.mat",
        "numpy.npz",
    ];
    private static readonly AnyMatrix Stored = M("1 -2 0; 3 0 40");

    private readonly string _scratch = Path.GetTempFileName();

    public static TheoryData<string> Files => [.. Names];

    public void Dispose() => File.Delete(_scratch);

    [Theory]
    [MemberData(nameof(Files))]
    public void EveryWayToStoreAMatrixGivesIt(string file)
    {
        Assert.All(["A", "S", "F", "I", file == "numpy.npz" ? "A" : "box.inner.A"], name =>
            Assert.Equal(Stored, AnyMatrix.Load(Made(file), variable: name))
        );
        Assert.Equal(M("1 1 0; 1 0 1"), AnyMatrix.Load(Made(file), variable: "L"));
        Assert.Equal(M("2 0; 0 3"), AnyMatrix.Load(Made(file), variable: "G"));
        Unreadable(() => AnyMatrix.Load(Made(file)), "several matrices");
        Unreadable(() => AnyMatrix.Load(Made(file), variable: "Q"), file == "numpy.npz" ? "A, " : "A (2 by 3), ");
        Unreadable(() => AnyMatrix.Load(Made(file), variable: "Z"), "complex");
        Unreadable(() => AnyMatrix.Load(Made(file), variable: "P"), "two dimensions");
        Unreadable(() => AnyMatrix.Load(Made(file), variable: "T"), "'T'");
        Unreadable(() => Two.By<Two>.Load(Made(file), variable: "A"), "TYP101");
    }

    [Theory]
    [InlineData("octave4.mat")]
    [InlineData("scipy4.mat")]
    public void Version4IsRead(string file)
    {
        Assert.All(["A", "S"], name => Assert.Equal(Stored, AnyMatrix.Load(Made(file), variable: name)));
        Unreadable(() => AnyMatrix.Load(Made(file), variable: "Z"), "complex");
        Unreadable(() => AnyMatrix.Load(Made(file), variable: "T"), "text");
    }

    [Theory]
    [InlineData("quirks.mat")]
    [InlineData("quirks.txt")]
    public void OctavesOwnWaysAreRead(string file)
    {
        Assert.Equal(M("1 1 0; 1 0 1"), AnyMatrix.Load(Made(file), variable: "pattern"));
        Close(M("100 100.01 100.02 100.03 100.04 100.05"), AnyMatrix.Load(Made(file), variable: "times"), 1e-15);
        Assert.Equal(M("2 3"), AnyMatrix.Load(Made(file), variable: "plant.found"));
        Assert.Equal(2, ContinuousStateSpace.Load(Made(file)).D[0, 0]);
    }

    [Fact]
    public void AllTheMembersOfAGzipFileAreRead()
    {
        static byte[] Member(string text)
        {
            using var packed = new MemoryStream();
            using (var stream = new GZipStream(packed, CompressionLevel.Optimal))
            {
                stream.Write(System.Text.Encoding.ASCII.GetBytes(text));
            }

            return packed.ToArray();
        }

        byte[] first = Member("1,-2,0\n"),
            both = [.. first, .. Member("3,0,40\n")];
        Assert.Equal(Stored, TryLoad(both, null));
        Assert.All(Enumerable.Range(first.Length + 1, both.Length - first.Length - 1), length =>
            Assert.Null(TryLoad(both[..length], null))
        );
    }

    [Fact]
    public void AFailedSaveLeavesTheOldFile()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        string path = Path.Combine(folder.FullName, "gain.mat");
        MatFile.Save(path, ("K", Stored));
        Assert.Throws<IOException>(() => Text.WholeFile.Replace(path, stream =>
            {
                stream.Write("half a file"u8);
                throw new IOException("The disk is full");
            }));
        Assert.Equal(Stored, AnyMatrix.Load(path));
        Assert.Single(folder.GetFiles());
        folder.Delete(recursive: true);
    }

    [Fact]
    public void ABigEndianFileWithNarrowStorageIsRead()
    {
        int[] words = [14, 48, 6, 8, 6, 0, 5, 8, 1, 2, (1 << 16) + 1, 'x' << 24, (4 << 16) + 3, (-2 << 16) + 300];
        byte[] file =
        [
            .. new byte[124],
            1,
            0,
            .. "MI"u8,
            .. words.SelectMany(word => BitConverter.GetBytes(word).Reverse()),
        ];
        Assert.Equal(M("-2 300"), AnyMatrix.Load(new MemoryStream(file)));
    }

    [Fact]
    public void OtherFormatsAreNamedWithTheWayOut()
    {
        Assert.Equal(Stored, AnyMatrix.Load(Made("numpy.npy")));
        Unreadable(() => AnyMatrix.Load(Made("hdf5.mat")), "-v7");
        Unreadable(() => AnyMatrix.Load(Made("object.mat")), "ssdata");
        Unreadable(() => ContinuousStateSpace.Load(Made("object.mat")), "ssdata");
        using (var book = new ZipArchive(File.Create(_scratch), ZipArchiveMode.Create))
        {
            book.CreateEntry("[Content_Types].xml");
        }

        Unreadable(() => AnyMatrix.Load(_scratch), "as CSV");
    }

    [Fact]
    public void OneCallLoadsASystem()
    {
        Assert.All(Names[..4], file =>
        {
            var plant = DiscreteStateSpace.Load<Two, One, Two>(Made(file), variable: "plant");
            Assert.Equal((0.1, -3, 1), (plant.SampleTime, plant.A[1, 1], plant.B[1, 0]));
            Unreadable(() => ContinuousStateSpace.Load(Made(file), variable: "plant"), "discrete");
        });
        Close(4.0 / 3, ContinuousDescriptorSystem.Load(Made("circuit.npz")).Transfer(1)[0, 0].Real, 1e-15);
        Unreadable(() => ContinuousStateSpace.Load(Made("circuit.npz")), "descriptor");
    }

    [Fact]
    public void WhatIsSavedLoadsToTheBit() => ForAll(20, random =>
        {
            int n = random.Next(1, 5);
            AnyDiscrete system = DiscreteStateSpace
                .Create(random.Matrix(n, n), random.Matrix(n, random.Next(3)), random.Matrix(random.Next(3), n))
                .WithSampleTime(0.25);
            MatFile.Save(_scratch, system);
            Refused(
                FailureReason.InvalidArgument,
                () => MatFile.Save(_scratch, ("K", system.A), ("2nd", system.A)),
                "2nd"
            );
            AnyDiscrete read = DiscreteStateSpace.Load(_scratch);
            Assert.Equal(
                (system.A, system.B, system.C, system.D, 0.25),
                (read.A, read.B, read.C, read.D, read.SampleTime)
            );
        });

    [Fact]
    public void ACutFileIsRefusedOrRight() => Assert.All([.. Names.Except(["octave.txt"]), "numpy.npy"], file =>
        {
            byte[] bytes = File.ReadAllBytes(Made(file));
            for (int length = 0; length < bytes.Length; length++)
            {
                Assert.Equal(Stored, TryLoad(bytes[..length], file == "numpy.npy" ? null : "A") ?? Stored);
            }
        });

    [Fact]
    public void AMutatedFileGivesAMatrixOrTheLibrarysOwnException()
    {
        (string Name, byte[] Bytes)[] files =
        [
            .. Names
                .Concat(["numpy.npy", "object.mat", "octave4.mat"])
                .Select(file => (file, File.ReadAllBytes(Made(file)))),
        ];
        ForAll(8000, random =>
        {
            (string name, byte[] bytes) = files[random.Next(files.Length)];
            bytes = [.. bytes];
            for (int edits = random.Next(1, 4); edits > 0; edits--)
            {
                bytes[random.Next(bytes.Length)] = random.GetItems<byte>(
                    [0, 1, 0x7F, 0xFF, (byte)'9', (byte)'\n', (byte)random.Next(256)],
                    1
                )[0];
            }

            AnyMatrix? read = TryLoad(bytes, random.GetItems<string?>(["A", "S", "I", "box.inner.A", null], 1)[0]);
            bool hasChecksums = name is "octave7.mat" or "scipy.mat" or "numpy.npz" or "octave.txt.gz";
            Assert.True(!hasChecksums || read is null || read == Stored);
        });
    }

    [Fact]
    public void AFalseClaimOfLengthAllocatesNothing()
    {
        byte[] bytes = File.ReadAllBytes(Made("octave.txt.gz"));
        bytes[^1] = 0x10;
        Assert.InRange(Allocated(() => Assert.Null(TryLoad(bytes, "A"))), 0, 100_000);
    }

    private static string Made(string file) => Path.Combine(AppContext.BaseDirectory, "Text/data/made", file);

    private static void Unreadable(Func<object> load, string cause) =>
        Assert.Contains(cause, Assert.Throws<MatrixFormatException>(load).Message, StringComparison.Ordinal);

    private static AnyMatrix? TryLoad(byte[] bytes, string? variable)
    {
        try
        {
            return AnyMatrix.Load(new MemoryStream(bytes), variable);
        }
        catch (MatrixFormatException)
        {
            return null;
        }
    }
}
