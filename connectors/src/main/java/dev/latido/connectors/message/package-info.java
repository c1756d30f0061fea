/** A record as it enters or leaves the job, whatever carries it. */
package dev.latido.connectors.message;
