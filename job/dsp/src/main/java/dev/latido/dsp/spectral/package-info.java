/** Spectra and coherence. */
package dev.latido.dsp.spectral;
