using System.CommandLine;
using Seine.Crawling;

namespace Seine.Cli.Commands;

/// <summary>A command that reads its flags, calls the library and prints. Errors are thrown, and printed in one place.</summary>
internal abstract class SeineCommand : Command
{
    protected SeineCommand(string name, string description, params string[] examples) : base(name, description)
    {
        Examples = examples;
        SetAction(RunAsync);
    }

    public string[] Examples { get; }

    /// <summary>Returns the exit code. The token is cancelled by the first Ctrl-C.</summary>
    protected abstract Task<int> RunAsync(ParseResult parsed, CancellationToken interrupted);

    protected Option<bool> AddJsonFlag() => AddOption<bool>("--json", "Print one JSON object a line.");

    protected Argument<string> AddFolderArgument() => AddArgument<string>("DIR", "The crawl folder.");

    public Argument<T> AddArgument<T>(string name, string description)
    {
        var argument = new Argument<T>(name) { Description = description };
        Add(argument);
        return argument;
    }

    public Option<T> AddOption<T>(string name, string description, string? valueName = null, params string[] aliases)
    {
        var option = new Option<T>(name, aliases) { Description = description, HelpName = valueName };
        Add(option);
        return option;
    }

    protected Option<T?> AddChoice<T>(string name, string description) where T : struct, Enum =>
        AddOption(name, description, SettingTypes.Choice<T>().ValueName!, SettingTypes.Choice<T>().Parse);

    /// <summary>An option whose text is read by a library parser, such as a duration's. Absent, its value is null.</summary>
    public Option<T?> AddOption<T>(string name, string description, string valueName, Func<string, T> parse) where T : struct
    {
        var option = AddOption<T?>(name, description, valueName);
        option.CustomParser = result =>
        {
            try
            {
                return parse(result.Tokens[0].Value);
            }
            catch (InputException e)
            {
                result.AddError($"{name}: {e.Message}");
                return null;
            }
        };
        return option;
    }
}
