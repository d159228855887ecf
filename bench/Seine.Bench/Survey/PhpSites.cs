using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using Seine.Testing;

namespace Seine.Bench.Survey;

/// <summary>
/// Debian's WordPress, MediaWiki and DokuWiki, each on PHP's own server on loopback, with their settings and data in a scratch
/// folder. No service is started. Their update checks are off, and PHP runs without the functions that reach other hosts.
/// </summary>
internal sealed class PhpSites : IDisposable
{
    private static readonly string[] Offline =
    [
        "-d", "allow_url_fopen=0", "-d", "opcache.enable=0", "-d", "max_execution_time=0",
        "-d", "disable_functions=fsockopen,pfsockopen,stream_socket_client,socket_connect,curl_exec,curl_multi_exec,mail,"
            + "gethostbyname,gethostbynamel,gethostbyaddr,dns_get_record",
    ];

    private readonly TempFolder folder = new();
    private readonly List<Process> servers = [];

    /// <summary>By each product's name: its server's port, and the version that its own files state.</summary>
    public Dictionary<string, (int Port, string Version)> Running { get; } = [];

    public async Task StartAsync()
    {
        await Command.OutputAsync(
            Command.Need, "nginx-light", "php-cgi", "php-cli", "php-sqlite3", "php-mysql", "php-xml", "php-mbstring", "php-intl",
            "mariadb-server-core", "wordpress", "wordpress-theme-twentytwentythree", "mediawiki", "dokuwiki");
        await StartWordPressAsync();
        await StartMediaWikiAsync();
        await StartDokuWikiAsync();
    }

    public void Dispose()
    {
        foreach (var server in servers)
        {
            server.Kill();
            server.WaitForExit();
            server.Dispose();
        }

        folder.Dispose();
    }

    private static Task<string> PhpAsync(params string[] arguments) => Command.OutputAsync("php", [.. Offline, .. arguments]);

    private async Task StartWordPressAsync()
    {
        var (root, socket) = (folder["wordpress"], folder["mariadb.sock"]);
        Directory.CreateDirectory(folder["mariadb/wordpress"]);
        string[] database = ["--no-defaults", $"--datadir={folder["mariadb"]}", $"--user={Environment.UserName}"];
        await StartAsync(
            "/usr/sbin/mariadbd",
            [.. database, $"--socket={socket}", "--skip-networking", "--skip-grant-tables", "--innodb-log-file-size=8M"],
            readyWords: "ready for connections");
        await Command.OutputAsync("cp", "-r", "/usr/share/wordpress", root);
        await File.WriteAllTextAsync($"{root}/wp-config.php", $$"""
            <?php
            define('DB_NAME', 'wordpress'); define('DB_USER', 'root'); define('DB_PASSWORD', '');
            define('DB_HOST', 'localhost:{{socket}}'); $table_prefix = 'wp_';
            define('WP_HOME', 'http://' . ($_SERVER['HTTP_HOST'] ??= 'wordpress.test')); define('WP_SITEURL', WP_HOME);
            define('WP_HTTP_BLOCK_EXTERNAL', true); define('DISABLE_WP_CRON', true); define('AUTOMATIC_UPDATER_DISABLED', true);
            $wp_filter['pre_http_request'][10][] = ['function' => fn() => new WP_Error('offline'), 'accepted_args' => 0];
            function wp_new_blog_notification() {}
            require_once ABSPATH . 'wp-settings.php';
            """);
        var version = await PhpAsync("-r", $"""
            define('WP_INSTALLING', true); require '{root}/wp-load.php'; require '{root}/wp-admin/includes/upgrade.php';
            wp_install('Nets', 'admin', 'admin@wordpress.test', true); echo $wp_version;
            """);
        await ServeAsync("WordPress", version, root);
    }

    private async Task StartMediaWikiAsync()
    {
        const string Root = "/usr/share/mediawiki";
        var data = Directory.CreateDirectory(folder["mediawiki"]).FullName;
        await PhpAsync(
            $"{Root}/maintenance/install.php", "--dbtype=sqlite", $"--dbpath={data}", $"--confpath={data}", "--scriptpath=",
            "--server=http://mediawiki.test", $"--pass={Guid.NewGuid()}", "Nets", "admin");
        await File.AppendAllTextAsync($"{data}/LocalSettings.php", $"""

            $wgServer = 'http://' . $_SERVER['HTTP_HOST']; $wgCacheDirectory = '{data}'; $wgUsePathInfo = false;
            $wgPingback = false; $wgUseInstantCommons = false; $wgJobRunRate = 0;
            """);
        var version = File.ReadLines($"{Root}/includes/Defines.php").First(line => line.Contains("'MW_VERSION'")).Split('\'')[3];
        await ServeAsync("MediaWiki", version, Root, $"define('MW_CONFIG_FILE', '{data}/LocalSettings.php');");
    }

    private async Task StartDokuWikiAsync()
    {
        const string Root = "/usr/share/dokuwiki";
        foreach (var part in "pages attic media media_attic media_meta meta cache index locks tmp log".Split(' '))
        {
            Directory.CreateDirectory(folder[$"dokuwiki/{part}"]);
        }

        var data = folder["dokuwiki"];
        await File.WriteAllTextAsync(
            $"{data}/local.php", $"<?php $conf['savedir'] = '{data}'; $conf['updatecheck'] = 0; $conf['dnslookups'] = 0;");
        var version = (await File.ReadAllTextAsync($"{Root}/VERSION")).Split(' ')[0];
        await ServeAsync("DokuWiki", version, Root, $"define('DOKU_CONF', '{data}/');");
    }

    private async Task ServeAsync(string name, string version, string root, string preamble = "")
    {
        int port;
        using (var probe = new TcpListener(IPAddress.Loopback, 0))
        {
            probe.Start();
            port = ((IPEndPoint)probe.LocalEndpoint).Port;
        }

        await File.WriteAllTextAsync(folder[$"{name}.php"], $"<?php {preamble}");
        await StartAsync(
            "php",
            [
                .. Offline, "-d", $"auto_prepend_file={folder[$"{name}.php"]}", "-d", $"session.save_path={folder.Path}",
                "-S", $"127.0.0.1:{port}", "-t", root,
            ],
            readyWords: "started");
        Running[name] = (port, version.Trim());
    }

    private async Task StartAsync(string program, string[] arguments, string readyWords)
    {
        var server = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardError = true })!;
        servers.Add(server);
        for (var said = ""; !said.Contains(readyWords, StringComparison.Ordinal);)
        {
            said += await server.StandardError.ReadLineAsync() ?? throw new InvalidOperationException($"{program} ended: {said}");
        }

        _ = server.StandardError.ReadToEndAsync();
    }
}
