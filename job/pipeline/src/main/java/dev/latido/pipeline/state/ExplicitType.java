package dev.latido.pipeline.state;

import org.apache.flink.api.common.serialization.SerializerConfig;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.TypeSerializer;

/** A type whose serializer is given, not derived. */
final class ExplicitType<T> extends TypeInformation<T> {
  private static final long serialVersionUID = 1;

  private final Class<T> valueClass;
  private final TypeSerializer<T> serializer;

  ExplicitType(Class<T> valueClass, TypeSerializer<T> serializer) {
    this.valueClass = valueClass;
    this.serializer = serializer;
  }

  @Override
  public TypeSerializer<T> createSerializer(SerializerConfig config) {
    return serializer;
  }

  @Override
  public Class<T> getTypeClass() {
    return valueClass;
  }

  @Override
  public boolean isBasicType() {
    return false;
  }

  @Override
  public boolean isTupleType() {
    return false;
  }

  @Override
  public boolean isKeyType() {
    return false;
  }

  @Override
  public int getArity() {
    return 1;
  }

  @Override
  public int getTotalFields() {
    return 1;
  }

  @Override
  public boolean canEqual(Object other) {
    return other instanceof ExplicitType<?>;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof ExplicitType<?> that && valueClass == that.valueClass;
  }

  @Override
  public int hashCode() {
    return valueClass.getName().hashCode();
  }

  @Override
  public String toString() {
    return valueClass.getSimpleName();
  }
}
