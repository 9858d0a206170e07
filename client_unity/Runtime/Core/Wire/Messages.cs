using System.Numerics;
using Kinelab.V1;

namespace Kinelab {
  /// <summary>From the protocol's points and rotations to the core's, and back.</summary>
  public static class Messages {
    /// <summary>An absent point is the origin.</summary>
    public static Vector3 ToVector(this Vec3? point) =>
        point == null ? Vector3.Zero : new(point.X, point.Y, point.Z);

    /// <summary>An absent rotation is the identity.</summary>
    public static Quaternion ToRotation(this Quat? rotation) {
      Quaternion raw =
          rotation == null ? default : new(rotation.X, rotation.Y, rotation.Z, rotation.W);
      bool usable = raw.Length() is > 1e-3f and < float.PositiveInfinity;
      return usable ? Quaternion.Normalize(raw) : Quaternion.Identity;
    }

    /// <summary>Allocates only the first time.</summary>
    internal static void Set(this Pose message, Rigid pose) {
      Vec3 position = message.Position ??= new();
      (position.X, position.Y, position.Z) = (pose.Position.X, pose.Position.Y, pose.Position.Z);
      Quat rotation = message.Rotation ??= new();
      Quaternion turn = pose.Rotation;
      (rotation.X, rotation.Y, rotation.Z, rotation.W) = (turn.X, turn.Y, turn.Z, turn.W);
    }
  }
}
