using System;
using System.Collections.Generic;
using System.Diagnostics;
using System.IO;
using System.Net.Http;
using System.Threading.Tasks;
using Google.Protobuf;
using Grpc.Core;
using Kinelab.V1;

namespace Kinelab {
  public enum ClientState {
    /// <summary>At first, and after the stream was lost. It keeps trying.</summary>
    Connecting,
    Joined,
    /// <summary>Between Suspend and Resume. The person shows as away.</summary>
    Suspended,
    /// <summary>It left, or was refused for a reason that trying again would not cure.</summary>
    Ended,
  }

  /// <summary>
  /// One person's connection to a room. It joins, and comes back as the same person whenever the
  /// stream is lost. Use it from one thread: no call blocks, and events are raised from Update.
  /// </summary>
  public sealed class Client : IDisposable {
    /// <summary>
    /// The time to connect that a handler should allow. On all but the slowest links, the client
    /// gives an attempt up long before.
    /// </summary>
    public const double ConnectTimeoutS =
        LinkTimeouts.RoundTripsToJoin * LinkTimeouts.LongestRoundTripS;
    const double RetryAfterS = 0.2;
    const double RedialSlackS = 0.03;
    // An attempt that has no connection after this long may be on a slow link.
    const double GaugeAfterS = 0.3;
    // A frame behind more requests than this would only arrive stale.
    const int MostUnsent = 4;
    // Responses, while no frames carry the acknowledgement.
    const uint AckEvery = 8;
    const int QuickProbes = 4;
    const double QuickProbeEveryS = 0.1;
    const double ProbeEveryS = 1;
    const double ProbeWaitsForFrameS = 0.05;

    static readonly Stopwatch Clock = Stopwatch.StartNew();

    readonly Uri? _address;
    readonly Join _join;
    readonly Func<HttpMessageHandler> _createHandler;
    readonly Func<double> _clock;
    readonly LinkTimeouts _timeouts = new();
    readonly SessionRequest _request = new();
    readonly ClockProbe _probe = new();
    readonly FrameEncoder _encoder = new();
    readonly Queue<(double SentS, Command Command)> _recentCommands = new();
    Link? _link;
    OutageWatch? _outage;
    RoundTripGauge? _gauge;
    double _heardS;
    double _connectDueS;
    double _redialAfterS;
    double _probeDueS;
    double _gaveUpJoinS = double.NegativeInfinity;
    bool _everJoined;
    uint _lastFrame;
    uint _lastCommand;

    /// <param name="server">"HOST:PORT", or a URL: http://, or https:// for TLS.</param>
    /// <param name="join">It is copied. An empty resume key is replaced by a random one.</param>
    /// <param name="createHandler">
    /// Makes a handler that speaks HTTP/2 without negotiating it. It is called on another thread
    /// for each attempt, and the client disposes of what it returns.
    /// </param>
    public Client(string server, Join join, Func<HttpMessageHandler> createHandler)
        : this(server, join, createHandler, () => NowS) { }

    /// <summary>With a clock in place of NowS, which is read on several threads.</summary>
    internal Client(string server, Join join, Func<HttpMessageHandler> createHandler,
                    Func<double> clock) {
      _clock = clock;
      Server = server.Trim();
      _address = ServerAddress.Parse(Server);
      _join = join.Clone();
      if (_join.ResumeKey.Length == 0) _join.ResumeKey = NewResumeKey();
      _createHandler = createHandler;
      if (_address == null) Fail(new(ProblemKind.BadAddress, $"\"{Server}\" is not HOST:PORT"));
    }

    /// <summary>The client's clock: steady seconds from an arbitrary start.</summary>
    public static double NowS => Clock.Elapsed.TotalSeconds;

    public string Server { get; }
    public ClientState State { get; private set; }
    /// <summary>Null while joined, before the first attempt has failed, and after Leave.</summary>
    public Problem? Problem { get; private set; }
    public RoomMirror Room { get; } = new();
    /// <summary>Completes when every stream that was given up has freed its handler.</summary>
    public Task Closed { get; private set; } = Task.CompletedTask;

    double ResponseAgeS => Room.Clock.ServerTime(_clock()) - Room.SentS;

    /// <summary>Keep it to come back as the same person after the program has restarted.</summary>
    public static string NewResumeKey() => Guid.NewGuid().ToString("N");

    /// <summary>Call it each frame. It takes in what has come, and keeps the stream up.</summary>
    public void Update() {
      if (_link == null) {
        if (State == ClientState.Connecting && _clock() >= _connectDueS) Connect();
        return;
      }
      Link link = _link;
      // Asked first, so that the last responses of a stream are not lost.
      bool ended = link.Ended.IsCompleted;
      TakeResponses(link);
      if (link != _link) return;
      GaugeRoundTrip(link);
      // The first attempt also loads and compiles gRPC, which a headset does not do quickly.
      bool patient = link.Connected || (!_everJoined && Problem == null);
      double timeoutS = _outage is { NetworkIsDown: true } ? _timeouts.SilenceInOutageS :
                        Room.Sequence != 0 ? _timeouts.SilenceS :
                        patient ? _timeouts.FirstResponseS : _timeouts.ConnectS;
      if (ended) {
        Lose(link.Ended.Result);
      } else if (_clock() - _heardS > timeoutS) {
        Lose(new(StatusCode.DeadlineExceeded, "no answer"));
      } else if (OutageIsOver(out double connectsInS)) {
        Redial(RedialSlackS + 2 * connectsInS);
      } else if (!link.Connected && _clock() - _heardS > _redialAfterS) {
        _gaveUpJoinS = _clock();
        Redial(2 * _redialAfterS);
      } else if (State == ClientState.Joined && link.UnsentCount == 0 &&
                 (Room.Sequence - _request.Ack >= AckEvery ||
                  _clock() > _probeDueS + ProbeWaitsForFrameS)) {
        Send(link);
      }
    }

    /// <summary>
    /// Sends a sample in room space. Returns its number, or 0 if it is not sent: while not joined,
    /// or while the link is far behind.
    /// </summary>
    public uint SendFrame(Tracking tracking) {
      if (State != ClientState.Joined || _link == null || _link.UnsentCount >= MostUnsent) return 0;
      _request.Frame = _encoder.Encode(tracking, ++_lastFrame);
      Room.Answer.NoteSent(_lastFrame, tracking.PlaySpace);
      Send(_link);
      return _lastFrame;
    }

    /// <summary>Returns the id that a Refusal would carry, or 0 while not joined.</summary>
    public uint SendCommand(Command command) {
      if (State != ClientState.Joined || _link == null) return 0;
      var numbered = new Command(command) { Id = ++_lastCommand };
      _request.Commands.Add(numbered);
      // A second press of a bench's button would record a second row, or put a tool back.
      if (numbered.Bench == null) _recentCommands.Enqueue((_clock(), numbered));
      Send(_link);
      return _lastCommand;
    }

    /// <summary>Drops the connection, as when the headset is taken off.</summary>
    public void Suspend() {
      if (State != ClientState.Ended) Drop(ClientState.Suspended, farewell: false);
    }

    public void Resume() {
      if (State == ClientState.Suspended) State = ClientState.Connecting;
    }

    /// <summary>Takes the person off the roster, and ends the client.</summary>
    public void Leave() {
      bool told = SendCommand(new() { Leave = new() }) != 0;
      Drop(ClientState.Ended, farewell: told);
      Problem = null;
    }

    /// <summary>Ends the client. Without Leave, the person shows as away and can resume.</summary>
    public void Dispose() => Drop(ClientState.Ended, farewell: false);

    void Connect() {
      if (_address == null) return;
      _link = new(_address, _join.Room, _createHandler, _clock);
      if (Room.Sequence != 0) _join.LastSequence = Room.Sequence;
      var request = new SessionRequest { Join = _join };
      // Each sets a value, so one that did arrive does no harm the second time.
      foreach ((_, Command command) in _recentCommands) request.Commands.Add(command);
      _link.Send(request);
      _request.Ack = Room.Sequence = 0;
      _heardS = _probeDueS = _clock();
      _connectDueS = _heardS + RetryAfterS;
      _redialAfterS = double.PositiveInfinity;
    }

    // It stays joined, so its frames follow the join without waiting for the Welcome. If the first
    // packet is lost, TCP would wait a second, so after `againAfterS` it starts again.
    void Redial(double againAfterS) {
      Drop(ClientState.Joined, farewell: false);
      Connect();
      _redialAfterS = againAfterS;
    }

    // The gauge outlasts an attempt, since its answer may come only after that was given up.
    void GaugeRoundTrip(Link link) {
      if (Room.Sequence != 0) {
        StopGauge();
        return;
      }
      double nowS = _clock();
      bool waiting = !link.Connected && nowS - _heardS > GaugeAfterS;
      if (waiting && _address != null) _gauge ??= new(_address);
      if (_gauge?.Poll(nowS, waiting) is double roundTripS) _timeouts.Restart(roundTripS);
    }

    void StopGauge() {
      _gauge?.Stop();
      _gauge = null;
    }

    bool OutageIsOver(out double connectsInS) {
      connectsInS = 0;
      if (_address == null || Room.Sequence == 0) return false;
      _outage ??= new(_address);
      // A response that has lain in the outage proves nothing, since the other direction may still
      // be backed off.
      double quietS = _outage.HasBegun ? ResponseAgeS : _clock() - _heardS;
      if (quietS > _timeouts.OutageS) {
        return _outage.IsOver(_clock(), out connectsInS, _timeouts.RoundTripS);
      }
      _outage.Stop();
      return false;
    }

    // An event's handler may give the link up.
    void TakeResponses(Link link) {
      while (link == _link && link.Inbox.TryTake(out Packet? packet)) {
        // Not the time of arrival: after a long frame, the server is waiting for this client.
        _heardS = _clock();
        try {
          if (State != ClientState.Joined && TakeRoomOfCode(packet.Bytes)) return;
          (State, Problem, _everJoined) = (ClientState.Joined, null, true);
          int probes = Room.Clock.ProbeCount;
          Room.Apply(packet.Bytes, packet.TimeS);
          if (Room.Clock.ProbeCount > probes) _timeouts.AddRoundTrip(Room.Clock.RoundTripS);
          ForgetArrivedCommands();
        } catch (Exception error) when (error is InvalidDataException or
                                                 InvalidProtocolBufferException) {
          // The scene may be half applied, so the next stream must bring all of it.
          _join.LastSequence = Room.Sequence = 0;
          Lose(new(StatusCode.DataLoss, error.Message));
        } finally {
          link.Inbox.GiveBack(packet);
        }
      }
    }

    // A command that was sent well before the server sent its last response has arrived.
    void ForgetArrivedCommands() {
      double arrivedS = _clock() - Math.Max(ResponseAgeS, 0) - _timeouts.OutageS;
      while (_recentCommands.Count > 0 && _recentCommands.Peek().SentS < arrivedS) {
        _recentCommands.Dequeue();
      }
    }

    // A proxy needs the room's name to find its server, so the next attempt gives it.
    bool TakeRoomOfCode(ReadOnlySpan<byte> response) {
      var field = new FieldReader(response);
      if (!field.Find(SessionResponse.RoomOfCodeFieldNumber)) return false;
      Drop(ClientState.Connecting, farewell: false);
      _join.Room = System.Text.Encoding.UTF8.GetString(field.Bytes);
      return true;
    }

    void Send(Link link) {
      _request.Ack = Room.Sequence;
      double nowS = _clock();
      if (nowS >= _probeDueS) {
        (_probe.ClientTimeS, _probe.RoundTripS) = (nowS, (float)Room.Clock.RoundTripS);
        _request.ClockProbe = _probe;
        _probeDueS = nowS + (Room.Clock.ProbeCount < QuickProbes ? QuickProbeEveryS : ProbeEveryS);
      }
      link.Send(_request);
      _request.Frame = null;
      _request.ClockProbe = null;
      _request.Commands.Clear();
    }

    void Lose(Status status) {
      bool welcomed = State == ClientState.Joined;
      // A join that was given up can still reach a server that had stalled, and take the person
      // from this client's own newer stream.
      if (status.StatusCode == StatusCode.Aborted &&
          _clock() - _gaveUpJoinS < 2 * _timeouts.SilenceS) {
        status = new(StatusCode.Unavailable, status.Detail);
      }
      if (status.StatusCode == StatusCode.DeadlineExceeded && Room.Sequence == 0) {
        _gaveUpJoinS = _clock();
      }
      Fail(Problem.Of(status, welcomed, _everJoined, withTls: _address?.Scheme == "https"));
    }

    void Fail(Problem problem) {
      Problem = problem;
      Drop(problem.MayPass ? ClientState.Connecting : ClientState.Ended, farewell: false);
    }

    void Drop(ClientState state, bool farewell) {
      State = state;
      if (state is ClientState.Suspended or ClientState.Ended) StopGauge();
      if (_link == null) return;
      _link.Stop(farewell ? _timeouts.FarewellS : 0);
      _outage?.Stop();
      _outage = null;
      Closed = Closed.IsCompleted ? _link.Ended : Task.WhenAll(Closed, _link.Ended);
      _link = null;
      RememberPerson();
    }

    // Keeps the join up to date, for a server that has restarted and lost the person.
    void RememberPerson() {
      if (Room.Self?.Row is not Person self) return;
      _join.Room = Room.Welcome.Room;
      _join.PreviousPersonId = self.Id;
      _join.Name = self.Name;
      _join.Seated = self.Seated;
      _join.SizeSource = self.SizeSource;
      _join.Size = self.SizeSource >= SizeSource.TPose ? self.Size : null;
    }
  }
}
