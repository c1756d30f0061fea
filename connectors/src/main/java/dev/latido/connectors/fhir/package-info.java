/** Vitals as FHIR Observations. */
package dev.latido.connectors.fhir;
