namespace Seine.Bench.Indexes;

internal static class QueryRate
{
    /// <summary>Queries per CPU-second: the best of the rounds that fit in two seconds, and at least three.</summary>
    public static double Of(int queries, Action<int> search)
    {
        var (best, spent) = (0.0, 0.0);
        for (var round = 0; round < 3 || spent < 2; round++)
        {
            var start = Environment.CpuUsage.TotalTime;
            for (var i = 0; i < queries; i++)
            {
                search(i);
            }

            var seconds = (Environment.CpuUsage.TotalTime - start).TotalSeconds;
            (best, spent) = (Math.Max(best, queries / seconds), spent + seconds);
        }

        return best;
    }
}
