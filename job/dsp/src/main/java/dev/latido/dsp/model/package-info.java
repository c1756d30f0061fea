/** Small trained models: their inputs, and how they are loaded and run. */
package dev.latido.dsp.model;
