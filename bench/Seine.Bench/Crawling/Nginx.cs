using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Seine.Testing;

namespace Seine.Bench.Crawling;

/// <summary>A line of nginx's log. Times are in milliseconds.</summary>
internal sealed record Hit(string Host, string Path, int Status, long Started, long Ended)
{
    /// <summary>The request and the response, with their headers.</summary>
    public long Bytes { get; init; }

    public bool IsPage => Path != "/robots.txt";
}

/// <summary>Serves a site on a free loopback port, under any host name.</summary>
internal sealed class Nginx : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly Process process;
    private readonly StreamReader log;
    private string unfinishedLine = "";

    private Nginx(Site site, bool slow)
    {
        using (var probe = new TcpListener(IPAddress.Loopback, 0))
        {
            probe.Start();
            Port = ((IPEndPoint)probe.LocalEndpoint).Port;
        }

        var scratch = "client_body proxy fastcgi uwsgi scgi".Split(' ').Select(use => $"{use}_temp_path {use};");
        File.WriteAllText(folder["nginx.conf"], $$"""
            daemon off; master_process off; pid nginx.pid;
            events { worker_connections 4096; }
            http {
              include /etc/nginx/mime.types;
              {{string.Concat(scratch)}}
              log_format hits '$host $status $msec $request_time $request_length $bytes_sent $request_uri';
              access_log hits.log hits;
              sendfile on; keepalive_requests 1000000;
              limit_req_zone $host zone=slow:1m rate=100r/s; limit_req_log_level info;
              server {
                listen 127.0.0.1:{{Port}}; root {{site.Root}}; autoindex on; log_not_found off;
                {{(slow ? "limit_req zone=slow burst=1000;" : "")}}
              }
            }
            """);
        log = new StreamReader(new FileStream(folder["hits.log"], FileMode.Create, FileAccess.ReadWrite, FileShare.ReadWrite));
        process = Process.Start("/usr/sbin/nginx", ["-p", folder.Path, "-c", "nginx.conf", "-e", "stderr"]);
    }

    public int Port { get; }

    public string Url => $"http://127.0.0.1:{Port}/";

    /// <param name="slow">Queues each host's requests at 100 a second, so that those made together overlap in the log.</param>
    public static async Task<Nginx> ServeAsync(Site site, bool slow = false)
    {
        await Command.OutputAsync(Command.Need, "nginx-light", site.Package);
        var nginx = new Nginx(site, slow);

        // It writes its process id once it is listening.
        SpinWait.SpinUntil(() => File.Exists(nginx.folder["nginx.pid"]) || nginx.process.HasExited);
        return nginx.process.HasExited ? throw new InvalidOperationException("nginx did not start.") : nginx;
    }

    /// <summary>The lines logged since the last call.</summary>
    public List<Hit> TakeHits()
    {
        var lines = (unfinishedLine + log.ReadToEnd()).Split('\n');
        unfinishedLine = lines[^1];
        return [.. lines[..^1].Select(line => line.Split(' ', 7)).Select(fields => new Hit(
            fields[0], fields[6], (int)Digits(fields[1]), Digits(fields[2]) - Digits(fields[3]), Digits(fields[2]))
        {
            Bytes = Digits(fields[4]) + Digits(fields[5]),
        })];
    }

    /// <summary>The same after a client has ended, whose last requests may be logged a moment later.</summary>
    public async Task<List<Hit>> TakeLastHitsAsync()
    {
        await Task.Delay(200);
        return TakeHits();
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
        log.Dispose();
        folder.Dispose();
    }

    private static long Digits(string number) => long.Parse(number.Replace(".", ""), CultureInfo.InvariantCulture);
}
