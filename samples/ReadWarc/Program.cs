// Lists the responses in WARC files, Seine's or another tool's, with the titles of the HTML pages.
using Seine.Parsing;
using Seine.Warc;

if (args.Length == 0)
{
    Console.Error.WriteLine("Usage: ReadWarc FILE...");
    return 2;
}

var exitCode = 0;
foreach (var path in args)
{
    using var reader = new WarcReader(path);
    foreach (var record in reader.Records(onDamage: damage => Report(path, damage)))
    {
        if (record is { Type: "response", TargetUri: { } url, Http: { } http })
        {
            Console.WriteLine($"{http.Status} {url} {TitleOf(url, http)}".TrimEnd());
        }
    }
}

return exitCode;

string? TitleOf(string url, HttpMessage http)
{
    try
    {
        var isHtml = http.ContentType?.Contains("html", StringComparison.OrdinalIgnoreCase) == true;
        return isHtml ? PageContent.Parse(http.ReadBody(), url, http.ContentType).Title : null;
    }
    catch (InvalidDataException error)
    {
        Report(url, error);
        return null;
    }
}

void Report(string place, Exception error)
{
    Console.Error.WriteLine($"{place}: {error.Message}");
    exitCode = 1;
}
