using System;
using System.Buffers.Binary;
using System.Collections.Generic;
using System.IO;
using Google.Protobuf;

namespace Kinelab {
  /// <summary>
  /// Walks the fields of an encoded message. The generated parsers allocate for every message and
  /// string of bytes, so they read only what comes seldom, and this reads what comes each frame.
  /// </summary>
  ref struct FieldReader {
    ReadOnlySpan<byte> _rest;
    ulong _value;

    public FieldReader(ReadOnlySpan<byte> message) : this() => _rest = message;

    public int Number { get; private set; }
    /// <summary>Of a message, a string of bytes, or floats, whether packed or not.</summary>
    public ReadOnlySpan<byte> Bytes { get; private set; }
    public readonly uint AsUint => (uint)_value;
    public readonly int AsSint => (int)(AsUint >> 1) ^ -(int)(AsUint & 1);
    public readonly bool AsBool => _value != 0;
    public readonly float AsFloat => BitConverter.Int32BitsToSingle((int)_value);
    public readonly double AsDouble => BitConverter.Int64BitsToDouble((long)_value);

    /// <summary>Goes to the next field, if there is one.</summary>
    public bool Next() {
      if (_rest.IsEmpty) return false;
      uint tag = (uint)ReadVarint();
      Number = WireFormat.GetTagFieldNumber(tag);
      Bytes = default;
      _value = 0;
      switch (WireFormat.GetTagWireType(tag)) {
        case WireFormat.WireType.Varint:
          _value = ReadVarint();
          break;
        case WireFormat.WireType.Fixed32:
          _value = BinaryPrimitives.ReadUInt32LittleEndian(Bytes = Take(4));
          break;
        case WireFormat.WireType.Fixed64:
          _value = BinaryPrimitives.ReadUInt64LittleEndian(Take(8));
          break;
        case WireFormat.WireType.LengthDelimited:
          Bytes = Take(ReadVarint());
          break;
        default:
          throw new InvalidDataException($"field {Number} has an unknown wire type");
      }
      return true;
    }

    /// <summary>Goes to the next field with this number, if there is one.</summary>
    public bool Find(int number) {
      while (Next()) {
        if (Number == number) return true;
      }
      return false;
    }

    /// <summary>Of a reader on a packed list of whole numbers: the next, or 0 at its end.</summary>
    public uint NextPacked() => _rest.IsEmpty ? 0 : (uint)ReadVarint();

    /// <summary>Appends the floats of this field, whether they are packed or not.</summary>
    public readonly void AddFloatsTo(List<float> values) {
      for (ReadOnlySpan<byte> rest = Bytes; rest.Length >= 4; rest = rest[4..]) {
        values.Add(BitConverter.Int32BitsToSingle(BinaryPrimitives.ReadInt32LittleEndian(rest)));
      }
    }

    ulong ReadVarint() {
      ulong value = 0;
      for (int shift = 0; shift < 64; shift += 7) {
        byte part = Take(1)[0];
        value |= (ulong)(part & 0x7f) << shift;
        if (part < 0x80) return value;
      }
      throw new InvalidDataException("a number in a message has no end");
    }

    ReadOnlySpan<byte> Take(ulong count) {
      if (count > (ulong)_rest.Length) throw new InvalidDataException("a message is cut short");
      ReadOnlySpan<byte> taken = _rest[..(int)count];
      _rest = _rest[(int)count..];
      return taken;
    }
  }
}
