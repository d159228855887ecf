using System.Text;
using Seine.Inputs;

namespace Seine.Tests.Inputs;

/// <summary>A folder for a test's files, and the problems that reading them gave.</summary>
public abstract class InputTest : IDisposable
{
    protected TempFolder Folder { get; } = new();

    protected List<InputProblem> Problems { get; } = [];

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>The same text in the ways that editors and spreadsheets save it.</summary>
    protected static IEnumerable<byte[]> Savings(string text) =>
    [
        Encoding.UTF8.GetBytes(text),
        Encoding.UTF8.GetBytes("\uFEFF" + text.Replace("\n", "\r\n")),
        Encoding.UTF8.GetBytes(text.Replace('\n', '\r').TrimEnd()),
        Encoding.Unicode.GetBytes("\uFEFF" + text),
        Encoding.Unicode.GetBytes(text),
        Encoding.BigEndianUnicode.GetBytes(text),
        Encoding.UTF32.GetBytes("\uFEFF" + text),
        Encoding.Latin1.GetBytes(text),
        Gzip.Pack(Encoding.Unicode.GetBytes("\uFEFF" + text)),
    ];

    protected string Save(string name, string text) => Save(name, Encoding.UTF8.GetBytes(text));

    protected string Save(string name, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Folder[name])!);
        File.WriteAllBytes(Folder[name], bytes);
        return Folder[name];
    }

    /// <summary>Each record as <c>id=text</c>, with paths relative to the folder.</summary>
    protected string[] Read(string input, InputOptions? options = null) =>
    [
        .. InputReader.Read([input], options ?? new(), Problems.Add)
            .Select(record => $"{record.Id}={record.Text}".Replace(Folder.Path + Path.DirectorySeparatorChar, "")),
    ];
}
