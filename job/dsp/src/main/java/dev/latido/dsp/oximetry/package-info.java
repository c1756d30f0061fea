/** SpO2 from red and infrared light. */
package dev.latido.dsp.oximetry;
