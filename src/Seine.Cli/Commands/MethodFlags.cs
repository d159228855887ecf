using System.CommandLine;
using System.Globalization;
using Seine.Cli.Output;
using Seine.Crawling;
using Seine.Similarity.Fingerprints;
using Seine.Similarity.Methods;

namespace Seine.Cli.Commands;

/// <summary>The flags that choose a method of finding duplicates and tune it.</summary>
internal sealed class MethodFlags
{
    private static readonly Dictionary<string, DuplicateMethod> Methods = new(StringComparer.OrdinalIgnoreCase)
    {
        ["minhash"] = new MinHashMethod(),
        ["exact"] = new ExactMethod(),
        ["normalized"] = new NormalizedMethod(),
        ["simhash"] = new SimHashMethod(),
        ["paragraphs"] = new ParagraphsMethod(),
        ["chunks"] = new ChunksMethod(),
    };

    private readonly Command command;
    private readonly Option<string?> method;

    // Each gives the tuned method, or null for a method that the flag does not apply to.
    private readonly List<(Option Flag, Func<DuplicateMethod, string, DuplicateMethod?> Apply)> settings = [];

    public MethodFlags(SeineCommand command)
    {
        this.command = command;
        method = command.AddOption<string?>(
            "--method", "What a duplicate is. [default: minhash]", string.Join('|', Methods.Keys));
        Add("--threshold", "T", "minhash, simhash: the least Jaccard similarity or cosine. [default: 0.8]", WithThreshold);
        Add<MinHashMethod>("--shingle", "N", "minhash: words in a shingle. [default: 5]",
            (chosen, text) => chosen with { ShingleWords = Whole(text, most: byte.MaxValue) });
        Add<SimHashMethod>("--bits", "N", "simhash: a multiple of 64, up to 1024. [default: 1024]",
            (chosen, text) => chosen with { Bits = Whole(text, SimHash.MaxBits, step: 64) });
        Add<SimHashMethod>("--weights", "counts|tfidf", "simhash: what a word weighs. [default: counts]",
            (chosen, text) => chosen with { Weights = Choose<WordWeights>(text) });
        Add<SimHashMethod>("--word-hash", "default|sdbm", "simhash: how a word is hashed.",
            (chosen, text) => chosen with { WordHash = Choose<WordHash>(text) });
        Add<ParagraphsMethod>("--paragraphs", "N", "paragraphs: how many of the longest must be the same. [default: 3]",
            (chosen, text) => chosen with { Longest = Whole(text) });
        Add<ChunksMethod>("--min-chunks", "T", "chunks: how many must be shared. [default: 5]",
            (chosen, text) => chosen with { MinShared = Whole(text) });
        Add<ChunksMethod>("--chunk", "sentence|line|paragraph", "chunks: what a chunk is. [default: sentence]",
            (chosen, text) => chosen with { Unit = Choose<ChunkUnit>(text) });
        Add<ExactMethod>("--compare-bytes", null, "exact: also compare the bytes of two with one SHA-256.",
            (chosen, _) => chosen with { CompareBytes = true });
    }

    public DuplicateMethod Read(ParseResult parsed)
    {
        var name = parsed.GetValue(method) ?? "minhash";
        var chosen = Methods.GetValueOrDefault(name) ?? throw new InputException(
            $"There is no method '{name}'. {Spelling.Suggest(name, Methods.Keys)}Use one of {string.Join(", ", Methods.Keys)}.");
        foreach (var (flag, apply) in settings)
        {
            if (parsed.GetResult(flag) is { Implicit: false, Tokens: var tokens })
            {
                var tuned = About(flag, () => apply(chosen, tokens is [var token, ..] ? token.Value : ""));
                if (tuned is null)
                {
                    Messages.Warn($"{flag.Name} has no effect on --method {name}.");
                }

                chosen = tuned ?? chosen;
            }
        }

        return chosen;
    }

    private static T About<T>(Option flag, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException error)
        {
            throw new InputException($"{flag.Name}: {error.Message}", error);
        }
    }

    private static T Choose<T>(string text) where T : struct, Enum => SettingTypes.Choice<T>().Parse(text);

    private static DuplicateMethod? WithThreshold(DuplicateMethod chosen, string text) => chosen switch
    {
        MinHashMethod minHash => minHash with { Threshold = SettingTypes.Fraction.Parse(text) },
        SimHashMethod simHash => simHash with { Threshold = SettingTypes.Fraction.Parse(text) },
        _ => null,
    };

    private static int Whole(string text, int most = 1_000_000, int step = 1) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var value) && value >= step && value <= most && value % step == 0
            ? value
            : throw new InputException(
                $"'{text}' is not a {(step == 1 ? "whole number" : $"multiple of {step}")} from {step} to {most}.");

    private void Add<T>(string name, string? valueName, string description, Func<T, string, T> apply)
        where T : DuplicateMethod =>
            Add(name, valueName, description, (chosen, text) => chosen is T fits ? apply(fits, text) : null);

    private void Add(string name, string? valueName, string description, Func<DuplicateMethod, string, DuplicateMethod?> apply)
    {
        Option flag = valueName is null ? new Option<bool>(name) { Arity = ArgumentArity.Zero } : new Option<string>(name);
        (flag.Description, flag.HelpName) = (description, valueName);
        command.Add(flag);
        settings.Add((flag, apply));
    }
}
