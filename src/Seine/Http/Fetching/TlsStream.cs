using System.Net.Security;
using System.Runtime.CompilerServices;
using Seine.Warc;

namespace Seine.Fetching;

/// <summary>An <see cref="SslStream"/> that can tell a cut from the server's close_notify. Both read as the end.</summary>
internal sealed class TlsStream(Stream wire) : SslStream(new Transport(wire))
{
    /// <summary>After close_notify nothing more is read from below, so only a cut reaches the end there.</summary>
    public bool WasCut => ((Transport)InnerStream).HasEnded;

    private sealed class Transport(Stream wire) : ForwardStream
    {
        public bool HasEnded { get; private set; }

        public override bool CanWrite => true;

        public override int Read(Span<byte> buffer) => throw new NotSupportedException();

        [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
        public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
        {
            var count = await wire.ReadAsync(buffer, cancellationToken).ConfigureAwait(false);
            HasEnded |= count == 0 && !buffer.IsEmpty;
            return count;
        }

        public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default) =>
            wire.WriteAsync(buffer, cancellationToken);

        public override Task FlushAsync(CancellationToken cancellationToken) => wire.FlushAsync(cancellationToken);

        protected override void Dispose(bool disposing)
        {
            wire.Dispose();
            base.Dispose(disposing);
        }
    }
}
