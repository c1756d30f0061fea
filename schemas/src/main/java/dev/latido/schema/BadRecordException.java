package dev.latido.schema;

import org.apiguardian.api.API;

/** A record cannot be used. It has no stack trace, so that a stream of them costs little. */
@API(status = API.Status.STABLE)
public final class BadRecordException extends Exception {
  private static final long serialVersionUID = 1;

  private final RejectReason reason;

  public BadRecordException(RejectReason reason, String detail) {
    super(detail, null, false, false);
    this.reason = reason;
  }

  public RejectReason reason() {
    return reason;
  }

  public String detail() {
    return String.valueOf(getMessage());
  }
}
