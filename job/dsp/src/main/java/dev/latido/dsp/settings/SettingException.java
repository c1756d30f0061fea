package dev.latido.dsp.settings;

import org.apiguardian.api.API;

/** A setting is unknown or has an unusable value. The message is one line for the user. */
@API(status = API.Status.STABLE)
public final class SettingException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  public SettingException(String message) {
    super(message);
  }
}
