using System;
using System.Numerics;
using Kinelab.V1;

namespace Kinelab {
  /// <summary>
  /// All that a headset does in a lesson, but for reading devices and drawing. Its samples are in
  /// the headset's own space, with the floor at y = 0.
  /// </summary>
  public sealed class Student {
    // After a long frame, the stick does not make up for the time lost.
    const double LongestStepS = 0.1;

    // Where to stand as soon as the head's pose is known.
    (Vector3 Point, float YawRad)? _destination;
    Rigid? _lastHead;
    bool _placed;
    double _shownS;

    public Student(Client client) {
      Client = client;
      Travel = new(client.Room);
      Guide = new(client);
      client.Room.NoticeReceived += OnNotice;
      client.Room.LabEventReceived += OnLabEvent;
    }

    public event Action<HapticPulse>? Pulsed;

    public Client Client { get; }
    public Travel Travel { get; }
    public Guide Guide { get; }
    /// <summary>The newest sample, in room space.</summary>
    public Tracking Newest { get; } = new();
    /// <summary>Whether to go to a bench after the first join.</summary>
    public bool StartsAtBench { get; set; }
    /// <summary>Whether sticks and pinches move the play space.</summary>
    public bool Travels { get; set; } = true;

    /// <summary>
    /// Call it once a frame. It sends the sample, and brings the room up to date.
    /// </summary>
    public void Step(Tracking local) {
      Client.Update();
      if (StartsAtBench && !_placed) GoToOwnBench();
      if (local.Head.Valid && _destination is (Vector3 point, float yawRad)) {
        Travel.Place(local.Head.Pose, point, yawRad);
        _destination = null;
      }
      if (Travels) {
        Travel.Step(local, (float)Math.Clamp(local.TimeS - Newest.TimeS, 0, LongestStepS));
      }
      Newest.CopyFrom(local, Travel.PlaySpace);
      if (Newest.Head.Valid) _lastHead = Newest.Head.Pose;
      Client.SendFrame(Newest);
      Guide.Update(Newest);
      _shownS = Client.NowS;
      Client.Room.Play(_shownS, Newest);
    }

    /// <summary>Re-aims one's own body at a still newer sample, just before it is drawn.</summary>
    public void Refresh(Tracking local) {
      double steppedS = Newest.TimeS;
      Newest.CopyFrom(local, Travel.PlaySpace);
      Newest.TimeS = steppedS;
      Client.Room.Play(_shownS, Newest);
    }

    /// <summary>Keeps the person where they are, when the headset has moved its origin.</summary>
    public void KeepPlace() {
      if (_lastHead is Rigid head) _destination ??= (head.Position, Geometry.YawOf(head.Rotation));
    }

    /// <summary>Forgets the body's size, and asks for a T-pose.</summary>
    public void Recalibrate() {
      if (Client.SendCommand(new() { Recalibrate = new() }) != 0) Guide.AskForTPose();
    }

    /// <summary>Without a group, people spread over the benches by their ids.</summary>
    public void GoToOwnBench() {
      RoomMirror room = Client.Room;
      if (room.Self?.Row is not Person self || room.Benches.Count == 0) return;
      (int turn, int count) = ((int)self.Id - 1, room.Benches.Count);
      // A display is somewhere to go only if there is no bench, as in a study.
      while (count > 1 && room.Benches[count - 1].IsDisplay) count--;
      (Bench bench, int place) = (room.Benches[turn % count], turn / count);
      for (int index = 0; index < count && self.Group != 0; index++) {
        if (room.Benches[index].Info.Group == self.Group) {
          (bench, place) = (room.Benches[index], turn);
        }
      }
      // Five places abreast, from the middle outwards.
      var spot = new Vector3(0.6f * ((place + 2) % 5 - 2), 0, 1.1f);
      (_destination, _placed) = ((bench.Pose * spot, bench.Info.YawRad), true);
    }

    void OnNotice(Notice notice) {
      if (notice.Placement is not Placement placement) return;
      (_destination, _placed) = ((placement.Position.ToVector(), placement.YawRad), true);
    }

    void OnLabEvent(LabEvent news) {
      if (news.PersonId == 0 || news.PersonId != Client.Room.Welcome.PersonId) return;
      Bench? bench = Client.Room.FindBench(news.BenchId);
      if (news.Kind == SceneEventKind.Refused && bench != null) Guide.ExplainRefusal(bench);
      var pulse = new HapticPulse(news);
      if (pulse.Strength > 0) Pulsed?.Invoke(pulse);
    }
  }
}
