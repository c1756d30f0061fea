/** The rhythm of a stretch of beats or pulses: its features, its verdict and its counts. */
package dev.latido.dsp.rhythm;
