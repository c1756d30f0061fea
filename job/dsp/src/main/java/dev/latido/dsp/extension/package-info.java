/** What an extension implements to add rules, detectors and measures, and their loading. */
package dev.latido.dsp.extension;
