using System;
using System.IO;
using System.Numerics;

namespace Kinelab {
  /// <summary>Reads the packed avatars of docs/protocol.md.</summary>
  public static class PackedAvatar {
    const int FineFlag = 1;
    const int FingersFlag = 2;
    const int HeadTrackedFlag = 4;
    const int LeftHandTrackedFlag = 8;
    const int RightHandTrackedFlag = 16;
    const int CompactBytes = 94;
    const int FineBytes = 152;
    const int FineExtraBits = 6;
    const int FineRotationBits = 15;

    static readonly int[] CompactRotationBits =
        { 9, 9, 9, 9, 8, 9, 8, 9, 9, 9, 8, 9, 9, 9, 10, 10, 8, 5, 10, 10, 8, 5 };

    /// <exception cref="InvalidDataException">It is cut short.</exception>
    public static uint PersonOf(ReadOnlySpan<byte> packed) {
      CheckLength(packed);
      return (uint)(packed[1] | packed[2] << 8);
    }

    /// <summary>Takes the server's time from the response that carried the avatar.</summary>
    /// <exception cref="InvalidDataException">It is cut short. The body is unchanged.</exception>
    public static void Unpack(ReadOnlySpan<byte> packed, double serverTimeS, Body body) {
      CheckLength(packed);
      var bits = new BitReader(packed);
      int flags = bits.Read(8);
      bits.Read(16);
      // In whole milliseconds, so that a pose that comes twice has the very same time.
      int lowMs = bits.Read(16);
      body.TimeS = (lowMs + 65536 * Math.Round((serverTimeS * 1e3 - lowMs) / 65536)) / 1e3;
      body.HeadTracked = (flags & HeadTrackedFlag) != 0;
      body.LeftHandTracked = (flags & LeftHandTrackedFlag) != 0;
      body.RightHandTracked = (flags & RightHandTrackedFlag) != 0;

      bool fine = (flags & FineFlag) != 0;
      int extra = fine ? FineExtraBits : 0;
      double step = 0.001 / (1 << extra);
      body.Skeleton.Resize((float)(0.5 + bits.Read(11 + extra) * step),
                           (float)(0.5 + bits.Read(11 + extra) * step),
                           (float)(0.45 + bits.Read(9 + extra) * step / 2),
                           (float)(-0.1 + bits.Read(8 + extra) * step));
      var hips = new Vector3((float)(bits.ReadSigned(20 + extra) * step),
                             (float)(bits.ReadSigned(20 + extra) * step),
                             (float)(bits.ReadSigned(20 + extra) * step));
      for (int joint = 0; joint < BodyJoint.Count; joint++) {
        Quaternion turn =
            ReadRotation(ref bits, fine ? FineRotationBits : CompactRotationBits[joint]);
        bool toes = joint == BodyJoint.Toes(Side.Left) || joint == BodyJoint.Toes(Side.Right);
        body.Joints[joint] = new(hips, toes ? body.Joints[joint - 1].Rotation * turn : turn);
      }
      body.PlaceJoints();

      body.RelaxFingers();
      if ((flags & FingersFlag) == 0) return;
      body.HasFingers = true;
      ReadOnlySpan<byte> angles = packed[(fine ? FineBytes : CompactBytes)..];
      for (int angle = 0; angle < body.FingersRad.Length; angle++) {
        body.FingersRad[angle] = (angles[angle] - 92) * 0.013f;
      }
    }

    static void CheckLength(ReadOnlySpan<byte> packed) {
      int flags = packed.IsEmpty ? 0 : packed[0];
      int needed = ((flags & FineFlag) != 0 ? FineBytes : CompactBytes) +
                   ((flags & FingersFlag) != 0 ? Side.Count * HandModel.AngleCount : 0);
      if (packed.Length < needed) {
        throw new InvalidDataException(
            $"a packed avatar has {packed.Length} bytes, but needs {needed}");
      }
    }

    static Quaternion ReadRotation(ref BitReader bits, int width) {
      int leftOut = bits.Read(2);
      float step = MathF.Sqrt(0.5f) / ((1 << (width - 1)) - 1);
      var sent =
          new Vector3(bits.ReadSigned(width), bits.ReadSigned(width), bits.ReadSigned(width));
      sent *= step;
      float largest = MathF.Sqrt(MathF.Max(1 - sent.LengthSquared(), 0));
      return Quaternion.Normalize(leftOut switch {
        0 => new(largest, sent.X, sent.Y, sent.Z),
        1 => new(sent.X, largest, sent.Y, sent.Z),
        2 => new(sent.X, sent.Y, largest, sent.Z),
        _ => new(sent, largest),
      });
    }

    ref struct BitReader {
      readonly ReadOnlySpan<byte> _bytes;
      int _next;
      long _held;
      int _heldBits;

      public BitReader(ReadOnlySpan<byte> bytes) : this() => _bytes = bytes;

      public int Read(int width) {
        for (; _heldBits < width; _heldBits += 8) _held |= (long)_bytes[_next++] << _heldBits;
        int code = (int)(_held & ((1L << width) - 1));
        _held >>= width;
        _heldBits -= width;
        return code;
      }

      public int ReadSigned(int width) => Read(width) - ((1 << (width - 1)) - 1);
    }
  }
}
