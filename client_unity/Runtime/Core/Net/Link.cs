using System;
using System.Buffers;
using System.IO;
using System.Net.Http;
using System.Threading;
using System.Threading.Tasks;
using Google.Protobuf;
using Grpc.Core;
using Grpc.Net.Client;
using Kinelab.V1;

namespace Kinelab {
  /// <summary>
  /// One attempt at a stream, on a connection and a thread of its own. Everything that can wait,
  /// from making the handler to disposing of it, happens there.
  /// </summary>
  sealed class Link {
    // Enough for the server's window of unacknowledged responses.
    const int InboxPackets = 36;
    const int OutboxPackets = 8;

    readonly Uri _address;
    readonly string _room;
    readonly Func<HttpMessageHandler> _createHandler;
    readonly Func<double> _clock;
    readonly TaskCompletionSource<int> _stop =
        new(TaskCreationOptions.RunContinuationsAsynchronously);
    readonly TaskCompletionSource<Status> _ended =
        new(TaskCreationOptions.RunContinuationsAsynchronously);
    readonly PacketQueue _outbox = new(OutboxPackets);
    volatile bool _connected;
    volatile bool _askedToEndWrites;

    public Link(Uri address, string room, Func<HttpMessageHandler> createHandler,
                Func<double> clock) {
      (_address, _room, _createHandler, _clock) = (address, room, createHandler, clock);
      new Thread(Run) { Name = "Kinelab link", IsBackground = true }.Start();
    }

    public PacketQueue Inbox { get; } = new(InboxPackets);
    /// <summary>The first request has been handed to a connection.</summary>
    public bool Connected => _connected;
    public int UnsentCount => _outbox.Count;
    /// <summary>Completes when the stream is over and all that it used is disposed of.</summary>
    public Task<Status> Ended => _ended.Task;

    bool IsGivenUp => _stop.Task.IsCompleted && _stop.Task.Result == 0;

    public void Send(SessionRequest request) {
      Packet packet = _outbox.Borrow(request.CalculateSize());
      request.WriteTo(packet.Bytes);
      _outbox.Add(packet);
    }

    /// <summary>Returns at once. What is queued gets `farewellS` to go out.</summary>
    public void Stop(double farewellS) {
      _stop.TrySetResult((int)(1000 * farewellS));
      _outbox.Close();
    }

    static void Write(Packet packet, SerializationContext context) {
      context.SetPayloadLength(packet.Bytes.Length);
      context.GetBufferWriter().Write(packet.Bytes);
      context.Complete();
    }

    Packet Read(DeserializationContext context) {
      Packet packet = Inbox.Borrow(context.PayloadLength);
      packet.TimeS = _clock();
      context.PayloadAsReadOnlySequence().CopyTo(packet.Bytes);
      return packet;
    }

    void Run() {
      Status status;
      try {
        status = Converse();
      } catch (Exception error) {
        // An exception that leaves a thread ends the program. The person should read it instead.
        status = new(StatusCode.FailedPrecondition, error.GetBaseException().Message);
      }
      _ended.SetResult(status);
    }

    Status Converse() {
      var bytes = new Marshaller<Packet>(Write, Read);
      var method = new Method<Packet, Packet>(
          MethodType.DuplexStreaming, "kinelab.v1.RoomService", "Session", bytes, bytes);
      var options =
          new GrpcChannelOptions { HttpHandler = _createHandler(), DisposeHttpClient = true };
      using var channel = GrpcChannel.ForAddress(_address, options);
      var headers = new Metadata { { "kinelab-room", Uri.EscapeDataString(_room) } };
      using AsyncDuplexStreamingCall<Packet, Packet> call =
          channel.CreateCallInvoker().AsyncDuplexStreamingCall(method, null, new(headers));
      Task<Status> reading = ReadAll(call.ResponseStream);
      Task stopping = CancelWhenStopped(call, reading);
      WriteAll(call.RequestStream);
      Task.WaitAll(reading, stopping);
      return reading.Result;
    }

    async Task CancelWhenStopped(AsyncDuplexStreamingCall<Packet, Packet> call, Task reading) {
      if (await Task.WhenAny(_stop.Task, reading).ConfigureAwait(false) == reading) return;
      await Task.WhenAny(Task.Delay(_stop.Task.Result), reading).ConfigureAwait(false);
      call.Dispose();
    }

    async Task<Status> ReadAll(IAsyncStreamReader<Packet> responses) {
      try {
        while (await responses.MoveNext(CancellationToken.None).ConfigureAwait(false)) {
          if (responses.Current.Bytes.IsEmpty) {
            // Behind a proxy, the status comes only once the requests have ended.
            _askedToEndWrites = true;
            _outbox.Close();
          } else {
            Inbox.Add(responses.Current);
          }
        }
        return new(StatusCode.Unavailable, "the server ended the stream");
      } catch (RpcException error) {
        return error.Status;
      } catch (ObjectDisposedException) {
        return Status.DefaultCancelled;
      } finally {
        _outbox.Close();
      }
    }

    void WriteAll(IClientStreamWriter<Packet> requests) {
      // Waiting on the task itself would allocate an event for each request.
      var written = new SemaphoreSlim(0);
      Action onWritten = () => written.Release();
      try {
        while (_outbox.Take(out Packet? packet) && !IsGivenUp && !_askedToEndWrites) {
          var writing = requests.WriteAsync(packet).ConfigureAwait(false).GetAwaiter();
          if (!writing.IsCompleted) {
            writing.UnsafeOnCompleted(onWritten);
            written.Wait();
          }
          writing.GetResult();
          _outbox.GiveBack(packet);
          _connected = true;
        }
        if (_askedToEndWrites) requests.CompleteAsync().GetAwaiter().GetResult();
      } catch (Exception error) when (error is RpcException or InvalidOperationException or
                                               OperationCanceledException or IOException) {
        // The stream is over. The read fails too, and brings the cause.
      }
    }
  }
}
