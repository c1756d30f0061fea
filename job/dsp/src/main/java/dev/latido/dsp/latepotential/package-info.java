/** The signal-averaged ECG, and its late potentials. */
package dev.latido.dsp.latepotential;
