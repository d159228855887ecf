using System.Globalization;
using Seine.Bench;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
var benchmarks = typeof(IBenchmark).Assembly.GetTypes()
    .Where(type => type is { IsAbstract: false } && type.IsAssignableTo(typeof(IBenchmark)))
    .Select(type => (IBenchmark)Activator.CreateInstance(type)!)
    .OrderBy(benchmark => benchmark.Name, StringComparer.Ordinal)
    .ToList();

if (benchmarks.Find(benchmark => benchmark.Name == args.FirstOrDefault()) is { } chosen)
{
    return await chosen.RunAsync(args[1..]) ? 0 : 1;
}

Console.Error.WriteLine("Usage: bench/run NAME [ARGUMENT...]");
benchmarks.ForEach(benchmark => Console.Error.WriteLine($"  {benchmark.Name,-14} {benchmark.Summary}"));
return 2;
