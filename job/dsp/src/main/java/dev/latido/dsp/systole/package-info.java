/** The interface of a pulse detector, and the default one. */
package dev.latido.dsp.systole;
