/** What happens to one patient's signal, with no Flink in it. */
package dev.latido.pipeline.engine;
