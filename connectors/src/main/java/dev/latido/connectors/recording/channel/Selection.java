package dev.latido.connectors.recording.channel;

import java.util.List;
import dev.latido.connectors.recording.SignalStream;

/** The streams chosen from a file, what was left out, and what was assumed. */
public record Selection(List<SignalStream> streams, List<String> ignored, List<String> warnings) {}
