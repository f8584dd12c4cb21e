namespace Typed.Text;

/// <summary>Writes a file beside the one that is there, and then renames it, so that a failure destroys nothing.</summary>
internal static class WholeFile
{
    public static void Replace(string path, Action<Stream> write)
    {
        var named = new FileInfo(path);
        FileInfo target = named.LinkTarget is null
            ? named
            : (FileInfo)named.ResolveLinkTarget(returnFinalTarget: true)!;

        // A device or a pipe has no length and nothing to lose, and must not be replaced. A missing folder fails under the caller's own path.
        if (
            target is { Exists: true, Length: 0 } or { Directory.Exists: false }
            || (named.LinkTarget is not null && !target.Exists)
        )
        {
            using FileStream direct = File.Create(path);
            write(direct);
            return;
        }

        string draft = Path.Combine(target.DirectoryName ?? "", $".{Path.GetRandomFileName()}");
        try
        {
            using (FileStream stream = File.Open(draft, FileMode.CreateNew))
            {
                KeepPermissions(target, stream);
                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, target.FullName, overwrite: true);
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    /// <exception cref="UnauthorizedAccessException">The old file is protected, which a rename would not notice.</exception>
    private static void KeepPermissions(FileInfo old, FileStream draft)
    {
        if (old.Exists)
        {
            old.OpenWrite().Dispose();
            if (!OperatingSystem.IsWindows())
            {
                File.SetUnixFileMode(draft.SafeFileHandle, old.UnixFileMode);
            }
        }
    }
}
