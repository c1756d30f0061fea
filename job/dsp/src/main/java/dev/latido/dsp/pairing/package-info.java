/** Matching each pulse with its beat. */
package dev.latido.dsp.pairing;
