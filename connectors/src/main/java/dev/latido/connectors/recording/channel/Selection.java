package dev.latido.connectors.recording.channel;

import dev.latido.connectors.recording.SignalStream;
import java.util.List;

/** The streams chosen from a file, what was left out, and what was assumed. */
public record Selection(List<SignalStream> streams, List<String> ignored, List<String> warnings) {}
