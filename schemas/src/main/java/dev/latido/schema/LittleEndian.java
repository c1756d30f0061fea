package dev.latido.schema;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Views of a byte array at any offset, in the byte order of Avro and of packed samples. */
final class LittleEndian {
  static final VarHandle SHORTS = viewOf(short[].class);
  static final VarHandle INTS = viewOf(int[].class);
  static final VarHandle FLOATS = viewOf(float[].class);
  static final VarHandle DOUBLES = viewOf(double[].class);

  private LittleEndian() {}

  private static VarHandle viewOf(Class<?> arrayType) {
    return MethodHandles.byteArrayViewVarHandle(arrayType, ByteOrder.LITTLE_ENDIAN);
  }
}
