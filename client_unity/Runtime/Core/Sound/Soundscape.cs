using System.Collections.Generic;
using System.Numerics;
using Kinelab.V1;

namespace Kinelab {
  /// <summary>Starts a room's contacts and rolling balls where and when they are drawn.</summary>
  public sealed class Soundscape {
    // docs/sound.md gives these rules, which the other clients share.
    const int MostContacts = 20;
    const int MostRolling = 4;
    const float ContactRangeM = 15;
    const float RollingRangeM = 4;
    const float SlowestRollMS = 0.02f;
    const double LeadS = 0.1;
    const double LatestS = 0.25;

    readonly SoundSource[] _sources = new SoundSource[MostRolling + MostContacts];
    // For each of the first sources, the ball that it follows.
    readonly (Bench Bench, PlacedNode? Ball)[] _rolling = new (Bench, PlacedNode?)[MostRolling];
    int _nextContact;

    public Soundscape(double rateHz) {
      for (int index = 0; index < _sources.Length; index++) _sources[index] = new(rateHz);
    }

    public IReadOnlyList<SoundSource> Sources => _sources;

    /// <summary>
    /// Call it each frame, after the room has been played. A sound that starts at
    /// <paramref name="withFrameS"/> on the audio clock is heard just as this frame is seen.
    /// </summary>
    public void Advance(RoomMirror room, Vector3 ears, double withFrameS) {
      var waiting = room.Scene.UnheardContacts;
      int kept = 0;
      for (int index = 0; index < waiting.Count; index++) {
        (LabEvent contact, ModeTable? first, ModeTable? second) = waiting[index];
        if (room.FindBench(contact.BenchId) is not Bench bench) continue;
        // What one holds oneself is drawn at once.
        bool own = contact.PersonId != 0 && contact.PersonId == room.Welcome.PersonId;
        double dueInS = contact.ServerTimeS - bench.ShownS;
        if (!own && dueInS > LeadS) {
          waiting[kept++] = waiting[index];
        } else if (dueInS > -LatestS) {
          Vector3 place = bench.Pose * (contact.Sound.HeardAt ?? contact.Point);
          if (Vector3.Distance(place, ears) > ContactRangeM) continue;
          uint listenerId = contact.Sound.ListenerId;
          if (listenerId != 0 && listenerId != room.Welcome.PersonId) continue;
          Strike(contact, first, second, place, own ? 0 : withFrameS + dueInS);
        }
      }
      waiting.RemoveRange(kept, waiting.Count - kept);
      FollowRolling(room, ears);
      for (int index = 0; index < room.Benches.Count; index++) {
        FindRolling(room, room.Benches[index], ears);
      }
    }

    static bool IsHeardRolling(Bench bench, PlacedNode ball, Vector3 ears) =>
        ball.Node.RollingTableIds.Count > 0 && ball.Visible && ball.Node.Size?.X > 0 &&
        ball.Velocity.Length() >= SlowestRollMS &&
        Vector3.Distance(bench.Pose * ball.Origin, ears) <= RollingRangeM;

    void Strike(in LabEvent contact, ModeTable? first, ModeTable? second, Vector3 place,
                double startS) {
      // The sources take turns, so the oldest sound makes way.
      SoundSource source = _sources[MostRolling + _nextContact];
      _nextContact = (_nextContact + 1) % MostContacts;
      source.Position = place;
      source.Start(first, second, startS);
      source.Strike(contact.Sound, contact.ImpulseNS);
    }

    void FollowRolling(RoomMirror room, Vector3 ears) {
      for (int slot = 0; slot < MostRolling; slot++) {
        if (_rolling[slot] is not (Bench bench, PlacedNode ball)) continue;
        bool exists = room.FindBench(bench.Id)?.FindNode(ball.Node.Id) == ball;
        bool rolls = exists && IsHeardRolling(bench, ball, ears);
        _sources[slot].Position = bench.Pose * ball.Origin;
        _sources[slot].Roll(rolls ? ball.Velocity.Length() : 0, rolls ? ball.Node.Size.X / 2 : 1);
        if (!_sources[slot].Sounding) _rolling[slot] = default;
      }
    }

    void FindRolling(RoomMirror room, Bench bench, Vector3 ears) {
      for (int index = 0; index < bench.Nodes.Count; index++) {
        PlacedNode ball = bench.Nodes[index];
        if (!IsHeardRolling(bench, ball, ears) || SlotOf(ball) >= 0) continue;
        int slot = SlotOf(null);
        if (slot < 0) return;
        _rolling[slot] = (bench, ball);
        var ids = ball.Node.RollingTableIds;
        _sources[slot].Start(room.FindModeTable(ids[0]),
                             ids.Count > 1 ? room.FindModeTable(ids[1]) : null, 0);
      }
    }

    int SlotOf(PlacedNode? ball) {
      for (int slot = 0; slot < MostRolling; slot++) {
        if (_rolling[slot].Ball == ball) return slot;
      }
      return -1;
    }
  }
}
