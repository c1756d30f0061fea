package dev.latido.connectors.recording.source;

import dev.latido.connectors.recording.channel.Role;
import org.jspecify.annotations.Nullable;

/**
 * One channel as its file describes it.
 *
 * @param unit empty if the file states none
 * @param role what the format knows the channel to be; if null, its name and unit decide
 * @param part only signals of one part, such as one file of an export, share a clock
 * @param endSeconds the end of its last sample, from the recording's start
 */
public record Signal(
    int number,
    String name,
    String unit,
    @Nullable Role role,
    double rateHz,
    int part,
    double endSeconds) {}
