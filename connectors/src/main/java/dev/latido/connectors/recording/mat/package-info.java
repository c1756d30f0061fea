/** MATLAB's files, in which several public sets are published. */
package dev.latido.connectors.recording.mat;
