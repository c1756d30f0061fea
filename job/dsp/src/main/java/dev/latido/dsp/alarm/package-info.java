/** The alert rules, and the life cycle of an alert. */
package dev.latido.dsp.alarm;
