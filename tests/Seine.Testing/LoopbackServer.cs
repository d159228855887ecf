using System.Net;
using System.Net.Sockets;

namespace Seine.Testing;

/// <summary>Accepts connections on one free port of 127.0.0.1 to 127.0.0.N, and hands each to a function.</summary>
public sealed class LoopbackServer : IDisposable
{
    private readonly List<Socket> listeners = [];
    private readonly CancellationTokenSource stopping = new();
    private readonly Func<Socket, int, CancellationToken, Task> serve;
    private int connections;
    private int open;

    /// <param name="serve">Gets the socket, its number from 1, and a token that is cancelled at the server's end.</param>
    public LoopbackServer(Func<Socket, int, CancellationToken, Task> serve, int addresses = 1)
    {
        this.serve = serve;
        while (listeners.Count < addresses)
        {
            var listener = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            listeners.Add(listener);
            try
            {
                listener.Bind(new IPEndPoint(new IPAddress([127, 0, 0, checked((byte)listeners.Count)]), Port));
                listener.Listen();
                Port = ((IPEndPoint)listener.LocalEndPoint!).Port;
            }
            catch (SocketException taken) when (taken.SocketErrorCode == SocketError.AddressAlreadyInUse && Port != 0)
            {
                listeners.ForEach(bound => bound.Dispose());
                listeners.Clear();
                Port = 0;
            }
        }

        listeners.ForEach(listener => Task.Run(() => AcceptAsync(listener)));
    }

    public int Port { get; }

    /// <summary>How many connections were ever accepted.</summary>
    public int Connections => Volatile.Read(ref connections);

    public int OpenConnections => Volatile.Read(ref open);

    public void Dispose()
    {
        stopping.Cancel();
        listeners.ForEach(listener => listener.Dispose());
    }

    private async Task AcceptAsync(Socket listener)
    {
        while (!stopping.IsCancellationRequested)
        {
            try
            {
                var socket = await listener.AcceptAsync(stopping.Token);
                var number = Interlocked.Increment(ref connections);
                _ = Task.Run(() => ServeAsync(socket, number));
            }
            catch (Exception error) when (IsHangUp(error))
            {
            }
        }
    }

    private async Task ServeAsync(Socket socket, int number)
    {
        Interlocked.Increment(ref open);
        try
        {
            socket.NoDelay = true;
            await serve(socket, number, stopping.Token);
        }
        catch (Exception error) when (IsHangUp(error))
        {
        }
        finally
        {
            socket.Dispose();
            Interlocked.Decrement(ref open);
        }
    }

    private static bool IsHangUp(Exception error) => error is IOException or SocketException or OperationCanceledException
        or ObjectDisposedException or System.Security.Authentication.AuthenticationException;
}
