/** The terms that all stages share: streams, frames, readings and results. */
package dev.latido.dsp.signal;
