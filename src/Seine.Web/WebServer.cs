using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.Hosting;
using Seine.Catalog;
using Seine.Web.Accounts;
using Seine.Web.Requests;
using Seine.Web.Serving;

namespace Seine.Web;

/// <summary>The web UI and the JSON API of one crawl folder. Disposing of it also stops, cleanly, a crawl that it runs.</summary>
public sealed class WebServer : IAsyncDisposable
{
    private const int MostBodyBytes = 256 << 10;

    private readonly WebApplication app;
    private readonly ServerState state;

    private WebServer(WebApplication app, ServerState state, bool needsLogin) =>
        (this.app, this.state, NeedsLogin) = (app, state, needsLogin);

    /// <summary>Where it listens.</summary>
    public Uri Address => new(app.Urls.First());

    /// <summary>The folder had accounts at the start, so every request needs a login or a token.</summary>
    public bool NeedsLogin { get; }

    /// <summary>Starts to serve.</summary>
    /// <exception cref="InputException">
    /// The folder, the address or the certificate cannot be used, or the address is not loopback and the folder has no accounts.
    /// </exception>
    public static async Task<WebServer> StartAsync(ServeOptions options, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        var (endpoint, certificate) = (options.Endpoint(), options.Certificate is { } path ? ReadCertificate(path) : null);
        options.Sharing?.Validate();
        var needsLogin = NeedsLoginAt(endpoint.Address, options.Folder);
        var state = new ServerState(options);
        var server = new WebServer(Build(endpoint, certificate), state, needsLogin);
        server.app.Use(new RequestMiddleware(state).InvokeAsync);
        server.app.Use(new AccessControl(needsLogin).InvokeAsync);
        server.app.Use(RequestFields.MergeAsync);
        Routes.Map(server.app);
        try
        {
            await server.app.StartAsync(cancellation).ConfigureAwait(false);
            state.Start();
            return server;
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            await server.DisposeAsync().ConfigureAwait(false);
            throw new InputException(
                $"Cannot listen on {endpoint} ({error.GetBaseException().Message}). Choose another with ServeOptions.Listen.",
                error);
        }
    }

    /// <inheritdoc/>
    public async ValueTask DisposeAsync()
    {
        await app.StopAsync().ConfigureAwait(false);
        await app.DisposeAsync().ConfigureAwait(false);
        await state.DisposeAsync().ConfigureAwait(false);
    }

    /// <exception cref="InputException">Other machines could reach a folder that has no accounts.</exception>
    internal static bool NeedsLoginAt(IPAddress address, string folder)
    {
        var isLoopback = IPAddress.IsLoopback(address);
        using var accounts = isLoopback || new FolderLayout(folder).HoldsCrawl ? AccountBook.Open(folder) : null;
        var hasAccounts = accounts is { IsEmpty: false };
        return hasAccounts || isLoopback ? hasAccounts : throw new InputException(
            $"Other machines can reach {address}, and {folder} has no accounts. Add one with AccountBook.Add.");
    }

    private static X509Certificate2 ReadCertificate(string path)
    {
        try
        {
            // Windows serves only a key that has been through PKCS #12.
            using var read = X509Certificate2.CreateFromPemFile(path);
            return X509CertificateLoader.LoadPkcs12(read.Export(X509ContentType.Pkcs12), null);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or CryptographicException)
        {
            throw new InputException($"{path} is not a PEM file with a certificate and its key ({error.Message})", error);
        }
    }

    // The empty builder reads no files and no environment, so nothing but the options decides where the server listens.
    private static WebApplication Build(IPEndPoint endpoint, X509Certificate2? certificate)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, CallersLifetime>();
        ApiDocument.AddServices(builder.Services);
        builder.Services.ConfigureHttpJsonOptions(JsonFormat.Configure);
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(3));
        builder.WebHost.UseKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = MostBodyBytes;
            kestrel.Limits.MaxRequestLineSize = 64 << 10;
            kestrel.Limits.MaxRequestHeadersTotalSize = 128 << 10;
            kestrel.Listen(endpoint, listener => _ = certificate is null ? listener : listener.UseHttps(certificate));
        });
        return builder.Build();
    }

    /// <summary>Leaves Ctrl-C to the program that started the server.</summary>
    private sealed class CallersLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
