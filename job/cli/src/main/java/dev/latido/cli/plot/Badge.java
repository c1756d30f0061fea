package dev.latido.cli.plot;

/** A table cell that stands out by a word, a shape and a colour together. */
public record Badge(Tone tone, String text) {
  /** The three priorities of an alert, and a reassuring result. */
  public enum Tone {
    HIGH,
    MEDIUM,
    LOW,
    GOOD
  }
}
