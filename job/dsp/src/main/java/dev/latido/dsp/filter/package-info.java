/** Fixed IIR and FIR filters, and their design. */
package dev.latido.dsp.filter;
