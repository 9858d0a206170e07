using System.Net;
using System.Net.Sockets;
using System.Threading.Channels;

namespace Kinelab.Tests;

/// <summary>A loopback link to a server that adds to the round trip, and can fall silent.</summary>
sealed class DelayProxy : IDisposable {
  readonly CancellationTokenSource _stop = new();
  readonly Func<double> _clock;
  readonly double _oneWayS;
  readonly int _serverPort;
  readonly IPEndPoint _endPoint;
  TcpListener _listener = new(IPAddress.Loopback, 0);
  bool _unplugged;
  // A connection carries nothing unless it was made in the present era, and that is even.
  volatile int _era;

  public DelayProxy(int serverPort, double roundTripS, Func<double>? clock = null) {
    _clock = clock ?? (() => Client.NowS);
    (_serverPort, _oneWayS) = (serverPort, roundTripS / 2);
    Listen();
    _endPoint = (IPEndPoint)_listener.LocalEndpoint;
  }

  public string Address => _endPoint.ToString();

  /// <summary>Like lost Wi-Fi: nothing arrives, and nobody is told.</summary>
  public void Cut() => _era++;

  /// <summary>Like Cut, and TCP does not connect either.</summary>
  public void Unplug() {
    Cut();
    _listener.Dispose();
    _unplugged = true;
  }

  /// <summary>New connections work again.</summary>
  public void Mend() {
    _era++;
    if (!_unplugged) return;
    (_listener, _unplugged) = (new(_endPoint), false);
    Listen();
  }

  public void Dispose() {
    _stop.Cancel();
    _stop.Dispose();
    _listener.Dispose();
  }

  void Listen() {
    (TcpListener listener, CancellationToken stop) = (_listener, _stop.Token);
    listener.Start();
    _ = Task.Run(async () => {
      while (true) _ = Join(await listener.AcceptTcpClientAsync(stop), stop);
    }, stop);
  }

  async Task Join(TcpClient accepted, CancellationToken stop) {
    using TcpClient near = accepted;
    using var far = new TcpClient();
    near.NoDelay = far.NoDelay = true;
    await far.ConnectAsync(IPAddress.Loopback, _serverPort, stop);
    await Task.WhenAll(Carry(near.Client, far.Client, _era, stop),
                       Carry(far.Client, near.Client, _era, stop));
  }

  async Task Carry(Socket from, Socket to, int era, CancellationToken stop) {
    var queue = Channel.CreateUnbounded<(double DueS, byte[] Bytes)>();
    _ = Task.Run(async () => {
      byte[] buffer = new byte[65536];
      for (int count = 1; count > 0;) {
        count = await from.ReceiveAsync(buffer, stop);
        queue.Writer.TryWrite((_clock() + _oneWayS, buffer[..count]));
      }
    }, stop);
    await foreach ((double dueS, byte[] bytes) in queue.Reader.ReadAllAsync(stop)) {
      while (_clock() < dueS) await Task.Delay(1, stop);
      if (era != _era || era % 2 == 1) continue;
      if (bytes.Length == 0) to.Shutdown(SocketShutdown.Send);
      await to.SendAsync(bytes, stop);
    }
  }
}
