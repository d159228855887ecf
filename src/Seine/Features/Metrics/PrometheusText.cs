using System.Diagnostics.Metrics;
using System.Globalization;

namespace Seine.Metrics;

/// <summary>Listens to Seine's meters, and gives what they have measured in Prometheus's text format.</summary>
internal sealed class PrometheusText : IDisposable
{
    private readonly MeterListener listener = new();
    private readonly Dictionary<Instrument, OrderedDictionary<string, double>> families = [];

    public PrometheusText()
    {
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument.Meter.Name.Split('.')[0] == "Seine")
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<long>((instrument, value, tags, _) => Note(instrument, value, tags));
        listener.SetMeasurementEventCallback<double>((instrument, value, tags, _) => Note(instrument, value, tags));
        listener.Start();
    }

    public override string ToString()
    {
        lock (families)
        {
            return string.Concat(families.Select(family => Describe(family.Key, family.Value)));
        }
    }

    public void Dispose() => listener.Dispose();

    private static string Describe(Instrument instrument, OrderedDictionary<string, double> samples)
    {
        var type = instrument switch { Counter<long> => "counter", Histogram<double> => "histogram", _ => "gauge" };
        var name = string.Join('_',
            new[] { instrument.Name.Replace('.', '_'), instrument.Unit, type == "counter" ? "total" : null }.OfType<string>());
        return $"# HELP {name} {instrument.Description}\n# TYPE {name} {type}\n"
            + string.Concat(
                samples.Select(sample => string.Create(CultureInfo.InvariantCulture, $"{name}{sample.Key} {sample.Value}\n")));
    }

    // The values of tags are Seine's own codes, which need no escaping.
    private void Note(Instrument instrument, double value, ReadOnlySpan<KeyValuePair<string, object?>> tags)
    {
        var labels = tags.IsEmpty ? "" : $"{{{string.Join(',', tags.ToArray().Select(tag => $"{tag.Key}=\"{tag.Value}\""))}}}";
        lock (families)
        {
            var samples = families[instrument] = families.GetValueOrDefault(instrument) ?? [];
            void Add(string sample, double amount) => samples[sample] = samples.GetValueOrDefault(sample) + amount;
            if (instrument is Histogram<double> histogram)
            {
                foreach (var bound in histogram.Advice?.HistogramBucketBoundaries ?? [])
                {
                    Add(string.Create(CultureInfo.InvariantCulture, $"_bucket{{le=\"{bound}\"}}"), value <= bound ? 1 : 0);
                }

                Add("_bucket{le=\"+Inf\"}", 1);
                Add("_sum", value);
                Add("_count", 1);
            }
            else
            {
                samples[labels] = instrument is Gauge<long> ? value : samples.GetValueOrDefault(labels) + value;
            }
        }
    }
}
