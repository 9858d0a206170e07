using System;
using System.Collections.Generic;
using System.Numerics;
using Kinelab.V1;

namespace Kinelab {
  /// <summary>What the server has said about one bench.</summary>
  public sealed class Bench {
    const uint FirstDisplayId = 1000;
    // A box is in a walker's way if part of it is between these heights.
    const float LowestInTheWayM = 0.25f;
    const float HighestInTheWayM = 2;

    readonly List<PlacedNode> _nodes = new();
    readonly Dictionary<uint, PlacedNode> _nodesById = new();
    readonly Timeline<Motion> _motions = new(() => new Motion());
    bool _atRest;

    internal Bench(uint id) => Id = id;

    public uint Id { get; }
    /// <summary>Shown to this person alone, as a study's station is. No group works here.</summary>
    public bool IsDisplay => Id >= FirstDisplayId;
    public BenchInfo Info { get; private set; } = new();
    /// <summary>Bench space in the room.</summary>
    public Rigid Pose { get; private set; } = Rigid.Identity;
    /// <summary>By id, so that parents come first, as the last Play left them.</summary>
    public IReadOnlyList<PlacedNode> Nodes => _nodes;
    public SampleTable Samples { get; } = new();
    /// <summary>While time stands still: the samples for exactly that time. Else none.</summary>
    public IReadOnlyList<float> Row =>
        _motions.Count > 0 ? _motions.Newest.Row : Array.Empty<float>();
    /// <summary>The run's own clock, as the last Play left it.</summary>
    public float RunTimeS { get; private set; }
    /// <summary>The moment that is drawn, on the server's clock.</summary>
    public double ShownS { get; private set; }
    /// <summary>Changes with every Play after which the bench may look different.</summary>
    public int Revision { get; private set; }

    public PlacedNode? FindNode(uint id) => _nodesById.GetValueOrDefault(id);

    /// <summary>
    /// Whether a point of the room is over a box that is in a walker's way, or within a margin of
    /// one. Not every bench has a table, and one may walk between its parts.
    /// </summary>
    public bool Covers(Vector3 point, float marginM) {
      Vector3 local = Pose.Inverse() * point;
      foreach (PlacedNode placed in _nodes) {
        if (placed.Node.Kind != NodeKind.Box || !placed.Drawable) continue;
        Vector3 half = placed.HalfBounds();
        (Vector3 least, Vector3 most) = (placed.Origin - half, placed.Origin + half);
        if (most.Y <= LowestInTheWayM || least.Y >= HighestInTheWayM) continue;
        Vector3 away = local - Vector3.Clamp(local, least, most);
        if (Geometry.Flat(away).Length() <= marginM) return true;
      }
      return false;
    }

    internal void Apply(ReadOnlySpan<byte> update, double arrivalS) {
      _atRest = false;
      for (var field = new FieldReader(update); field.Find(BenchUpdate.ReplaceNodesFieldNumber);) {
        if (field.AsBool) ForgetNodes();
      }
      for (var field = new FieldReader(update); field.Next();) {
        switch (field.Number) {
          case BenchUpdate.InfoFieldNumber:
            Info = BenchInfo.Parser.ParseFrom(field.Bytes);
            Pose = new(Info.Position.ToVector(), Geometry.Yaw(Info.YawRad));
            break;
          case BenchUpdate.NodesFieldNumber: SetNode(Node.Parser.ParseFrom(field.Bytes)); break;
          case BenchUpdate.MotionFieldNumber: AddMotion(field.Bytes, arrivalS); break;
          case BenchUpdate.SamplesFieldNumber: Samples.Append(field.Bytes); break;
        }
      }
    }

    /// <summary>Places every node. One that is held goes with the hand, as that is drawn.</summary>
    internal void Play(double serverTimeS, RoomMirror room) {
      ShownS = serverTimeS - _motions.DelayS;
      if (_atRest) return;
      Revision++;
      _atRest = true;
      foreach (PlacedNode placed in _nodes) {
        (placed.Origin, placed.Velocity, placed.Vector, placed.AngleRad) =
            (placed.Node.Position.ToVector(), default, default, 0);
        placed.Turns = (Quaternion.Identity, Quaternion.Identity);
      }
      RunTimeS = 0;
      float share = 0;
      if (_motions.Count > 0) {
        (Motion from, Motion to, float reached) = _motions.At(serverTimeS);
        double gapS = to.TimeS - from.TimeS;
        bool glides = gapS is > 0 and < Timeline<Motion>.LongestDelayS && from.Cut == to.Cut;
        if (glides) share = reached;
        float perS = glides ? (float)(1 / gapS) : 0;
        AddShare(from, 1 - share, -perS, later: false);
        AddShare(to, share, perS, later: true);
        _atRest = from == _motions.Newest;
      }
      foreach (PlacedNode placed in _nodes) {
        Node node = placed.Node;
        PlacedNode? parent = node.ParentId < node.Id ? FindNode(node.ParentId) : null;
        placed.Visible = !node.Hidden && (parent?.Visible ?? true);
        placed.Rotation = Quaternion.Slerp(placed.Turns.From, placed.Turns.To, share) *
                          node.Rotation.ToRotation();
        placed.Origin += parent?.Origin ?? Vector3.Zero;
        if (node.Hold == null || node.Handle?.Kind != HandleKind.Grab) continue;
        _atRest = false;
        if (room.FindMember(node.Hold.PersonId)?.Body is Body holder) {
          placed.Origin = InHand(node.Hold, holder);
        }
      }
    }

    void ForgetNodes() {
      _nodes.Clear();
      _nodesById.Clear();
      _motions.Clear();
    }

    void SetNode(Node node) {
      if (FindNode(node.Id) is PlacedNode known) {
        known.Node = node;
      } else {
        int index = _nodes.Count;
        while (index > 0 && _nodes[index - 1].Node.Id > node.Id) index--;
        _nodes.Insert(index, _nodesById[node.Id] = new(node));
      }
    }

    void AddMotion(ReadOnlySpan<byte> message, double arrivalS) {
      Motion motion = _motions.Spare;
      motion.Read(message);
      if (!Timeline<Motion>.CanPlay(motion.TimeS)) return;
      // It may be the last for a long while, so it is kept even if the clock has not moved.
      if (_motions.Count > 0) motion.TimeS = Math.Max(motion.TimeS, _motions.Newest.TimeS);
      _motions.Add(arrivalS, keepEqual: true);
    }

    void AddShare(Motion motion, float share, float perS, bool later) {
      RunTimeS += motion.RunTimeS * share;
      foreach (Motion.Move move in motion.Moves) {
        if (FindNode(move.NodeId) is not PlacedNode placed) continue;
        placed.Origin += move.Offset * share;
        placed.Velocity += move.Offset * perS;
        placed.Vector += move.Vector * share;
        placed.AngleRad += move.AngleRad * share;
        placed.Turns = later ? (placed.Turns.From, move.Turn) : (move.Turn, placed.Turns.To);
      }
    }

    Vector3 InHand(Hold hold, Body holder) {
      Rigid hand = holder.Joints[BodyJoint.Hand(hold.RightHand ? Side.Right : Side.Left)];
      Vector3 point = Pose.Inverse() * (hand * hold.PointInHand.ToVector());
      return Vector3.Min(Vector3.Max(point + hold.Offset.ToVector(), hold.Min.ToVector()),
                         hold.Max.ToVector());
    }
  }
}
