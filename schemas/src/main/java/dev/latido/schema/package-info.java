/** The topics and their Avro records, with decoding that is safe on any input. */
package dev.latido.schema;
