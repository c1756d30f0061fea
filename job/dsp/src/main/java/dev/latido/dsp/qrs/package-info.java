/** The interface of a beat detector that reads one lead. */
package dev.latido.dsp.qrs;
