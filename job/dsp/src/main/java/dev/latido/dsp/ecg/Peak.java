package dev.latido.dsp.ecg;

import dev.latido.dsp.state.StateIo;

/** A peak of the {@link FusedEnvelopes}: its height there, and in each band. A usual beat has 1. */
record Peak(int cell, float height, float low, float high) {
  Peak movedTo(int newCell) {
    return new Peak(newCell, height, low, high);
  }

  double secondsUntil(int laterCell) {
    return (laterCell - cell) / Span.CELL_RATE_HZ;
  }

  Peak transfer(StateIo io) {
    return new Peak(io.i32(cell), io.f32(height), io.f32(low), io.f32(high));
  }
}
