/** Inner loops, each in a scalar and a vector form that give the same bits. */
package dev.latido.dsp.kernel;
