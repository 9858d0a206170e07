using System;
using System.Collections.Generic;
using System.Linq;
using Kinelab.V1;

namespace Kinelab {
  /// <summary>What a client knows of its room. It has no socket, thread or clock.</summary>
  public sealed class RoomMirror {
    readonly List<Member> _members = new();
    readonly Dictionary<uint, Member> _membersById = new();
    readonly Body _ownBody = new();

    /// <summary>The instructor has something for this person.</summary>
    public event Action<Notice>? NoticeReceived;
    public event Action<Refusal>? CommandRefused;
    /// <summary>For haptics, as soon as it is known.</summary>
    public event Action<LabEvent>? LabEventReceived;

    /// <summary>The server's answer to the last join: the person's id, and the limits.</summary>
    public Welcome Welcome { get; private set; } = new();
    public ServerClock Clock { get; } = new();
    public Answer Answer { get; } = new();
    /// <summary>With the person themselves. Walk lists by index: foreach allocates.</summary>
    public IReadOnlyList<Member> Members => _members;
    /// <summary>By id, so that the displays come last.</summary>
    public IReadOnlyList<Bench> Benches => Scene.Benches;
    /// <summary>Null for an observer, and before the first welcome.</summary>
    public Member? Self => FindMember(Welcome.PersonId);
    /// <summary>Of the last response. The client sets it to 0 for each new stream.</summary>
    internal uint Sequence { get; set; }
    /// <summary>Of the last response, on the server's clock.</summary>
    internal double SentS { get; private set; }
    internal SceneMirror Scene { get; } = new();

    public Member? FindMember(uint id) => _membersById.GetValueOrDefault(id);

    public ModeTable? FindModeTable(uint id) => Scene.FindModeTable(id);

    public Bench? FindBench(uint id) => Scene.FindBench(id);

    /// <summary>Takes each encoded SessionResponse, with when it arrived.</summary>
    public void Apply(ReadOnlySpan<byte> response, double clientS) {
      double sentS = 0;
      // The fields may come in any order, but the time is needed first, then the events, and then
      // the clock, by which the rest arrives.
      for (var field = new FieldReader(response); field.Next();) {
        if (field.Number == SessionResponse.SequenceFieldNumber) Sequence = field.AsUint;
        if (field.Number == SessionResponse.ServerTimeSFieldNumber) sentS = field.AsDouble;
      }
      SentS = sentS;
      Welcome lastWelcome = Welcome;
      for (var field = new FieldReader(response); field.Find(SessionResponse.EventsFieldNumber);) {
        ApplyEvent(Event.Parser.ParseFrom(field.Bytes), sentS, clientS);
      }
      var reply = new FieldReader(response);
      if (reply.Find(SessionResponse.ClockReplyFieldNumber)) AddProbe(reply.Bytes, sentS, clientS);
      double arrivalS = Clock.ServerTime(clientS);
      for (var field = new FieldReader(response); field.Next();) {
        switch (field.Number) {
          case SessionResponse.BodyFieldNumber: Answer.Read(field.Bytes, sentS); break;
          case SessionResponse.AvatarsFieldNumber:
            uint id = PackedAvatar.PersonOf(field.Bytes);
            if (id != Welcome.PersonId) FindMember(id)?.AddPose(field.Bytes, sentS, arrivalS);
            break;
        }
      }
      Scene.Apply(response, !ReferenceEquals(Welcome, lastWelcome), arrivalS, LabEventReceived);
    }

    /// <summary>
    /// Brings everything to the moment to draw: the others interpolated, one's own body re-aimed at
    /// the newest tracking in room space, and what is held in its holder's hand.
    /// </summary>
    public void Play(double clientS, Tracking? newest) {
      double serverS = Clock.ServerTime(clientS);
      foreach (Member member in _members) member.Play(serverS);
      if (Self is Member self && Answer.Body is Body solved) {
        _ownBody.CopyFrom(solved);
        if (newest != null) {
          Answer.CarryTo(newest.PlaySpace, _ownBody);
          Reaiming.Reaim(newest, _ownBody);
        }
        self.Body = _ownBody;
      }
      foreach (Bench bench in Scene.Benches) bench.Play(serverS, this);
    }

    void ApplyEvent(Event news, double sentS, double clientS) {
      switch (news.KindCase) {
        case Event.KindOneofCase.Welcome:
          Clock.Restart(sentS, clientS);
          StartOver(news.Welcome);
          break;
        case Event.KindOneofCase.Person: SetRow(news.Person); break;
        case Event.KindOneofCase.PersonLeft: Remove(news.PersonLeft); break;
        case Event.KindOneofCase.Refusal: CommandRefused?.Invoke(news.Refusal); break;
        case Event.KindOneofCase.Notice: NoticeReceived?.Invoke(news.Notice); break;
      }
    }

    // Those who are still there keep their Member, so that a view need not make them again.
    void StartOver(Welcome welcome) {
      Welcome = welcome;
      var ids = new HashSet<uint>(welcome.Roster.Select(row => row.Id));
      foreach (uint id in _membersById.Keys.Except(ids).ToList()) Remove(id);
      foreach (Member member in _members) {
        member.ForgetPoses();
        if (member.Body == _ownBody) member.Body = null;
      }
      foreach (Person row in welcome.Roster) SetRow(row);
    }

    void SetRow(Person row) {
      if (FindMember(row.Id) is Member known) {
        known.Row = row;
      } else {
        _members.Add(_membersById[row.Id] = new(row));
      }
    }

    void Remove(uint id) {
      if (_membersById.Remove(id, out Member member)) _members.Remove(member);
    }

    void AddProbe(ReadOnlySpan<byte> reply, double answeredS, double readS) {
      (double sentS, double arrivedS) = (0, 0);
      for (var field = new FieldReader(reply); field.Next();) {
        if (field.Number == ClockReply.ClientTimeSFieldNumber) sentS = field.AsDouble;
        if (field.Number == ClockReply.ArrivalTimeSFieldNumber) arrivedS = field.AsDouble;
      }
      Clock.AddProbe(sentS, arrivedS, answeredS, readS);
    }
  }
}
