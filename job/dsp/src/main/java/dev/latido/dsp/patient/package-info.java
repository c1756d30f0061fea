/** One patient's stages put together, each within its failure boundary. */
package dev.latido.dsp.patient;
