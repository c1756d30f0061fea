/** The vital signs, and the fusion of heart rate and pulse rate. */
package dev.latido.dsp.vitals;
