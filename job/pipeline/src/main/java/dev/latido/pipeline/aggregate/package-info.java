/** Patients' minutes, and cohorts' windows. */
package dev.latido.pipeline.aggregate;
