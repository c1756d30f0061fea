package dev.latido.dsp.settings;

/** A setting is unknown or has an unusable value. The message is one line for the user. */
public final class SettingException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  public SettingException(String message) {
    super(message);
  }
}
