/** The breathing rate, from what it does to beats and pulses. */
package dev.latido.dsp.breathing;
