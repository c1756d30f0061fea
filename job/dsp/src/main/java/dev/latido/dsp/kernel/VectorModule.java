package dev.latido.dsp.kernel;

/** Finds the kernels that need {@code jdk.incubator.vector}, which a JVM may lack. */
final class VectorModule {
  private VectorModule() {}

  /** The named class of this package if the JVM and the processor suit it, or the fallback. */
  static <T> T load(String name, Class<T> type, T fallback) {
    try {
      return Class.forName(VectorModule.class.getPackageName() + "." + name)
          .asSubclass(type)
          .getDeclaredConstructor()
          .newInstance();
    } catch (ReflectiveOperationException | LinkageError unavailable) {
      return fallback;
    }
  }
}
