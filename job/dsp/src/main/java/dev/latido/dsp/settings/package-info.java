/** Building typed settings from text. */
package dev.latido.dsp.settings;
