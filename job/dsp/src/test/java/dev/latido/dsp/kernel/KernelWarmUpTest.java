package dev.latido.dsp.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class KernelWarmUpTest {
  private final Set<Method> called = new HashSet<>();

  private <T> T watched(Class<T> type, T kernels) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> {
              called.add(method);
              return method.invoke(kernels, arguments);
            }));
  }

  @Test
  void leavesNoKernelCold() {
    KernelWarmUp.exercise(
        watched(Kernels.class, Kernels.FASTEST), watched(FloatKernels.class, FloatKernels.FASTEST));
    assertThat(called)
        .containsExactlyInAnyOrderElementsOf(
            Stream.of(Kernels.class, FloatKernels.class)
                .flatMap(type -> Stream.of(type.getMethods()))
                .filter(method -> Modifier.isAbstract(method.getModifiers()))
                .toList());
  }
}
