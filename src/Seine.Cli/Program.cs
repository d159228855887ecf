using System.CommandLine;
using System.Globalization;
using Seine.Cli;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;

var seine = new Command("seine", "Crawls sites politely, keeps each thing once and notices when it changes.")
{
};

return await CommandRunner.RunAsync(seine, args);
