using System;
using Kinelab.V1;

namespace Kinelab {
  /// <summary>
  /// Walks the fields of a response's scene. The scene may come in several parts, which protobuf
  /// defines to be one message, so this reads on from each into the next.
  /// </summary>
  ref struct SceneFieldReader {
    FieldReader _response;
    FieldReader _part;

    public SceneFieldReader(ReadOnlySpan<byte> response) : this() => _response = new(response);

    public readonly FieldReader Field => _part;

    /// <summary>Goes to the next field with this number, if there is one.</summary>
    public bool Find(int number) {
      while (!_part.Find(number)) {
        if (!_response.Find(SessionResponse.SceneFieldNumber)) return false;
        _part = new(_response.Bytes);
      }
      return true;
    }
  }
}
