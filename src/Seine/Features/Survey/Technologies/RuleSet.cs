namespace Seine.Technologies;

/// <summary>Products, with their rules filed by the place that they look at. Any thread may use it.</summary>
internal sealed class RuleSet
{
    private static readonly Lazy<RuleSet> Shipped = new(() => new RuleSet(OwnRules.Read()));

    private readonly Prefilter[] filters = new Prefilter[(int)ResponsePart.Html + 1];
    private readonly Dictionary<string, Product> byName = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Of two products with one name, the first takes on the rules of the second.</summary>
    public RuleSet(IEnumerable<Product> products)
    {
        for (var place = 0; place < filters.Length; place++)
        {
            filters[place] = new Prefilter();
        }

        foreach (var product in products)
        {
            var isNew = byName.TryAdd(product.Name, product);
            var owner = byName[product.Name];
            foreach (var rule in product.Rules)
            {
                var owned = isNew ? rule : new Rule(owner, rule.Place, rule.Pattern, rule.Weight);
                filters[(int)rule.Place].Add(owned);
                if (!isNew)
                {
                    owner.Rules.Add(owned);
                }
            }

            if (!isNew)
            {
                owner.Implies.AddRange(product.Implies);
            }
        }
    }

    public static RuleSet BuiltIn => Shipped.Value;

    public IEnumerable<Product> Products => byName.Values;

    public Product? Named(string name) => byName.GetValueOrDefault(name);

    public Prefilter At(ResponsePart place) => filters[(int)place];
}
