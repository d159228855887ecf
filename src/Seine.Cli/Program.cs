using System.Globalization;
using Seine.Cli;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
return await CommandRunner.RunAsync(CommandTree.Build(), args);
