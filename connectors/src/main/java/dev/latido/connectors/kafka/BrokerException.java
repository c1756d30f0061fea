package dev.latido.connectors.kafka;

import java.util.concurrent.TimeoutException;
import org.apache.kafka.common.errors.AuthenticationException;

/** Kafka cannot be reached, or refuses what was asked. The message is one line for the user. */
public final class BrokerException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public BrokerException(String message) {
    super(message);
  }

  private BrokerException(String message, Throwable cause) {
    super(message, cause);
  }

  /** Names what was being done, and the deepest cause. */
  static BrokerException of(KafkaCluster cluster, String doing, Throwable failure) {
    Throwable cause = failure;
    while (cause.getCause() != null && !(cause instanceof AuthenticationException)) {
      cause = cause.getCause();
    }
    String why = String.valueOf(cause.getMessage());
    if (cause instanceof TimeoutException
        || cause instanceof org.apache.kafka.common.errors.TimeoutException) {
      why = "it does not answer; check the address, and that the broker is running";
    } else if (isFromJaasParser(cause)) {
      // That parser quotes the words that it stumbles on, and one of them may be the password.
      why = "sasl.jaas.config is malformed";
    }
    return new BrokerException("cannot " + doing + " " + cluster + ": " + why, failure);
  }

  private static boolean isFromJaasParser(Throwable cause) {
    StackTraceElement[] trace = cause.getStackTrace();
    return trace.length > 0 && trace[0].getClassName().endsWith(".JaasConfig");
  }
}
