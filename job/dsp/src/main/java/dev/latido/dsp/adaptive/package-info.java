/** Adaptive filters, which know nothing of what they cancel. */
package dev.latido.dsp.adaptive;
