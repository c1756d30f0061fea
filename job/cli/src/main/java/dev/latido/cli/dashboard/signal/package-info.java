/** The waveforms of the patients whom somebody is looking at. */
package dev.latido.cli.dashboard.signal;
