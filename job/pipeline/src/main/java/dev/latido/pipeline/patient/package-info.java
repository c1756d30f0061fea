/** The keyed operator, and the session that gives each patient's records their turn. */
package dev.latido.pipeline.patient;
