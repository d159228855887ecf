namespace Seine.Technologies;

/// <summary>Reads the rules that ship with Seine. The top of <c>systems.rules</c> describes their form.</summary>
internal static class OwnRules
{
    public static List<Product> Read()
    {
        List<Product> products = [];
        foreach (var file in (string[])["systems.rules", "platforms.rules"])
        {
            using var text = new StreamReader(typeof(OwnRules).Assembly.GetManifestResourceStream(file)!);
            while (text.ReadLine() is { } line)
            {
                if (line is [' ', ..])
                {
                    var words = line.Trim().Split(' ', 2);
                    Add(products[^1], words[0], words[1]);
                }
                else if (line is [not '#', ..])
                {
                    var words = line.Split(" = ");
                    products.Add(new Product(words[0], words[1]));
                }
            }
        }

        return products;
    }

    private static void Add(Product product, string word, string rest)
    {
        switch (word)
        {
            case "implies":
                product.Implies.Add((rest, Rule.Sure));
                break;
            case "excludes":
                product.Excludes.Add(rest);
                break;
            case "module" or "plugin" or "theme":
                product.Extensions.Add((word, rest));
                break;
            case "probe":
                var words = rest.Split(' ', 2);
                product.Probes.Add(new Probe(words[0], new Glob(words[1])));
                break;
            default:
                var place = Enum.Parse<ResponsePart>(word.TrimEnd('?'), ignoreCase: true);
                product.Rules.Add(new Rule(product, place, new Glob(rest), word[^1] == '?' ? Rule.Weak : Rule.Sure));
                break;
        }
    }
}
